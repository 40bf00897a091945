using System.Globalization;
using System.Text;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;
using Empalign.Core.Curves;

namespace Empalign.Cli.Running;

/// <summary>The demo's input, as the plain files that a user would bring.</summary>
internal sealed record DemoFiles(string Folder)
{
    private const string FolderName = "synthetic-study";

    public string Targets => Path.Join(Folder, "targets.csv");

    public string Perceivers => Path.Join(Folder, "perceivers.csv");

    public string Covariates => Path.Join(Folder, "covariates.csv");

    public string Stimuli => Path.Join(Folder, "stimuli.csv");

    public static bool Includes(InputFile file) => Path.GetFileName(Path.GetDirectoryName(file.Path)) == FolderName;

    /// <summary>The notes with these files named alone in their warnings, so that the output folder's name does not show in its own files.</summary>
    public RunNotes WithoutFolder(RunNotes notes) => notes with
    {
        Sources = [.. notes.Sources.Select(source => source with
        {
            Warnings = [.. source.Warnings.Select(warning => warning.Replace(Folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal))],
        })],
    };

    public static DemoFiles Write(SyntheticStudy synthetic, Venue venue)
    {
        var files = new DemoFiles(Path.Join(venue.Folder, FolderName));
        StringBuilder targets = new("stimulus,time,rating\n"), perceivers = new("perceiver,stimulus,time,rating\n");
        foreach (var stimulus in synthetic.Study.Stimuli)
        {
            AddRows(targets, stimulus.Name, stimulus.Target);
            foreach (var response in stimulus.Responses)
            {
                AddRows(perceivers, $"{response.Key.Perceiver},{stimulus.Name}", response.Ratings);
            }
        }

        (string Path, string Text)[] contents =
        [
            (files.Targets, targets.ToString()),
            (files.Perceivers, perceivers.ToString()),
            (files.Covariates, $"perceiver,{synthetic.Trait.Name}\n" + string.Concat(synthetic.Trait.ByPerceiver.Select(row => $"{row.Key},{row.Value}\n"))),
            (files.Stimuli, "stimulus,group\n" + string.Concat(synthetic.Groups.Select(row => $"{row.Key},{row.Value}\n"))),
        ];

        using var folder = RunFolder.Lock(venue.Folder);
        if (!venue.Overwrite && contents.FirstOrDefault(file => File.Exists(file.Path) && File.ReadAllText(file.Path) != file.Text).Path is { } other)
        {
            throw new RefusalException(
                $"{other} differs from this demo's: it was edited, or made with another --perceiver-count, --stimulus-count or --seed. "
                + "Choose another --out, or add --overwrite to discard that demo.");
        }

        Directory.CreateDirectory(files.Folder);
        foreach (var (path, text) in contents)
        {
            File.WriteAllText(path + ".partial", text);
            File.Move(path + ".partial", path, overwrite: true);
        }

        return files;
    }

    private static void AddRows(StringBuilder rows, string names, Ratings ratings)
    {
        for (var i = 0; i < ratings.Count; i++)
        {
            rows.Append(CultureInfo.InvariantCulture, $"{names},{ratings.TimesSeconds[i]},{ratings.Values[i]}\n");
        }
    }
}
