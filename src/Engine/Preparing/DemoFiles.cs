using System.Globalization;
using System.Text;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;
using Empalign.Core.Curves;
using Empalign.Report;

namespace Empalign.Engine.Preparing;

/// <summary>The demo's input, as the plain files that a user would bring.</summary>
internal sealed record DemoFiles(string Folder)
{
    private const string FolderName = "synthetic-study";
    private const string ChecksumsName = "synthetic.sha256";

    public string Targets => Path.Join(Folder, "targets.csv");

    public string Perceivers => Path.Join(Folder, "perceivers.csv");

    public string Covariates => Path.Join(Folder, "covariates.csv");

    public string Stimuli => Path.Join(Folder, "stimuli.csv");

    /// <summary>Whether these are all files that a demo wrote, unchanged. A folder's name alone says nothing of that.</summary>
    public static bool AreSynthetic(IReadOnlyList<InputFile> files) => files.Count > 0 && files.All(IsRecorded);

    /// <summary>For a stored run that does not say: whether its ratings are those that a demo wrote into its own output folder.</summary>
    public static bool AreInside(string outputFolder, IEnumerable<InputFile> files) => files.All(file =>
        Path.GetFileName(Path.GetDirectoryName(file.Path)) == FolderName && File.Exists(Path.Join(outputFolder, FolderName, Path.GetFileName(file.Path))));

    /// <summary>The notes with these files named alone in their warnings, so that the output folder's name does not show in its own files.</summary>
    public RunNotes WithoutFolder(RunNotes notes) => notes with
    {
        Sources = [.. notes.Sources.Select(source => source with
        {
            Warnings = [.. source.Warnings.Select(warning => warning.Replace(Folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal))],
        })],
    };

    public static DemoFiles Write(SyntheticStudy synthetic, string outputFolder, bool overwrite, Action<string>? warn = null)
    {
        var files = new DemoFiles(Path.Join(outputFolder, FolderName));
        StringBuilder targets = new("stimulus,time,rating\n"), perceivers = new("perceiver,stimulus,time,rating\n");
        foreach (var stimulus in synthetic.Study.Stimuli)
        {
            AddRows(targets, stimulus.Name, stimulus.Target);
            foreach (var response in stimulus.Responses)
            {
                AddRows(perceivers, $"{response.Key.Perceiver},{stimulus.Name}", response.Ratings);
            }
        }

        var traits = synthetic.Trait.ByPerceiver.Select(row => $"{row.Key},{row.Value},{synthetic.Training[row.Key]}\n");
        var groups = synthetic.Groups.Select(row => $"{row.Key},{row.Value}\n");
        (string Path, string Text)[] contents =
        [
            (files.Targets, targets.ToString()),
            (files.Perceivers, perceivers.ToString()),
            (files.Covariates, $"perceiver,{synthetic.Trait.Name},training\n" + string.Concat(traits)),
            (files.Stimuli, "stimulus,group\n" + string.Concat(groups)),
        ];

        using var held = FolderLock.Take(outputFolder);
        var other = contents.FirstOrDefault(file => File.Exists(file.Path) && File.ReadAllText(file.Path) != file.Text).Path;
        if (other is not null && !overwrite)
        {
            throw new RefusalException(
                $"{other} differs from this demo's: it was edited, or made with another --perceiver-count, --stimulus-count or --seed. "
                + "Choose another --out, or add --overwrite to discard that demo.");
        }

        Directory.CreateDirectory(files.Folder);
        using var output = new OutputFiles(files.Folder) { Names = [.. contents.Select(file => Path.GetFileName(file.Path))], RecordName = ChecksumsName };
        Array.ForEach(contents, file => output.Write(Path.GetFileName(file.Path), stream => stream.Write(Encoding.UTF8.GetBytes(file.Text))));
        output.Publish().ForEach(warning => warn?.Invoke(warning));
        return files;
    }

    private static bool IsRecorded(InputFile file) =>
        Checksum.ReadAll(Path.Join(Path.GetDirectoryName(file.Path), ChecksumsName))?.Exists(written => written.Sha256 == file.Sha256) == true;

    private static void AddRows(StringBuilder rows, string names, Ratings ratings)
    {
        for (var i = 0; i < ratings.Count; i++)
        {
            rows.Append(CultureInfo.InvariantCulture, $"{names},{ratings.TimesSeconds[i]},{ratings.Values[i]}\n");
        }
    }
}
