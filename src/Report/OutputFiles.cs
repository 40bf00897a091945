using Empalign.Analysis.Summaries;

namespace Empalign.Report;

/// <summary>
/// One pass of writing the output folder. Files are written under temporary names and appear at <see cref="Publish"/>,
/// so none is ever seen half written, and a pass that fails leaves the earlier ones whole.
/// It replaces or deletes a file only if the folder's record shows that empalign wrote those very bytes there.
/// </summary>
/// <param name="pause">Waits before another try at a file that is in use.</param>
internal sealed class OutputFiles(string folder, Action<TimeSpan>? pause = null) : IDisposable
{
    /// <summary>The file that is removed first and appears last, so that a folder which has it is no mix of two passes.</summary>
    public const string RunJsonName = "run.json";
    public const string ReportName = "report.html";
    public const string ResultsRecordName = "empalign.sha256";

    // Browsers and sync clients end their own files' names in a plain .partial.
    private const string PartialSuffix = ".empalign.partial";
    private const string Unchanged = "No file was changed.";
    private const string Mixed = "The folder now mixes old and new tables, and counts as unfinished until they are written again.";

    // On Windows, a virus scanner or a sync client opens each new file for a moment, and an open file cannot be replaced.
    private const int Tries = 40;
    private static readonly TimeSpan BetweenTries = TimeSpan.FromMilliseconds(250);

    private readonly Dictionary<string, OutputStream> _pending = [];
    private readonly List<OutputStream> _opened = [];
    private readonly List<string> _warnings = [];

    public static IReadOnlyList<string> ResultNames { get; } = [.. TableCatalog.All.Select(table => table.FileName), ReportName, RunJsonName];

    public string Folder => folder;

    /// <summary>Every file that may be written here, in the order in which they appear.</summary>
    public IReadOnlyList<string> Names { get; init; } = ResultNames;

    /// <summary>The file that lists what was written here.</summary>
    public string RecordName { get; init; } = ResultsRecordName;

    /// <summary>Writes one of <see cref="Names"/>. The stream is unbuffered.</summary>
    /// <exception cref="IOException">The file cannot be written. The message names it.</exception>
    public void Write(string name, Action<Stream> content) => content(Create(name));

    /// <summary>Starts one of <see cref="Names"/>. The stream stays open until the pass ends.</summary>
    /// <exception cref="IOException">The file cannot be written. The message names it.</exception>
    public Stream Create(string name) => Names.Contains(name) && !_pending.ContainsKey(name)
        ? _pending[name] = Open(name, name)
        : throw new ArgumentException($"{name} is not an output file, or has been written already.", nameof(name));

    /// <summary>
    /// Opens working space for building the file <paramref name="name"/>, here because a temporary folder is often small or held in memory.
    /// It is deleted while open, so even a killed run leaves nothing behind.
    /// </summary>
    public Stream OpenScratch(string name)
    {
        var scratch = Open("scratch", name);
        File.Delete(scratch.Path);
        return scratch;
    }

    /// <summary>Opens what this pass has written under a name, or gives null.</summary>
    public Stream? ReadBack(string name) =>
        _pending.TryGetValue(name, out var file) ? File.Open(file.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete) : null;

    /// <summary>Moves the written files into place, and deletes those that an earlier pass wrote and this one did not.</summary>
    /// <returns>A warning for each file of the user's that had to be moved aside.</returns>
    /// <exception cref="IOException">A file cannot be replaced. The message names it.</exception>
    public List<string> Publish()
    {
        List<Checksum> written = [.. Names.Where(_pending.ContainsKey).Select(name => new Checksum(name, _pending[name].Finish()))];
        var recorded = Checksum.ReadAll(PathOf(RecordName)) ?? [];
        var known = recorded.Union(written).ToList();

        // Finding a locked table before anything moves keeps old and new tables from being mixed.
        List<string> own = [], inTheWay = [];
        ForEach(Names.Where(name => Path.Exists(PathOf(name))), Unchanged, name =>
        {
            if (Checksum.Of(PathOf(name)) is { } found && known.Contains(found))
            {
                RequireFree(PathOf(name));
                own.Add(name);
            }
            else if (known.Exists(file => file.Name == name) || UsersFile.LooksLikeTable(PathOf(name)))
            {
                // Its name is needed, or it would be taken for a current result. Any other file of the user's stays where it is.
                inTheWay.Add(name);
            }
        });

        // Until the last old file is gone the record lists old and new, so a kill at any point makes strangers of neither.
        if (known.Count > recorded.Count)
        {
            Record(known);
        }

        ForEach(own.Intersect([RunJsonName]), Unchanged, name => File.Delete(PathOf(name)));
        ForEach(Enumerable.Reverse(inTheWay), Mixed, name => _warnings.Add(UsersFile.MoveAside(PathOf(name))));
        ForEach(own.Except(_pending.Keys), Mixed, name => File.Delete(PathOf(name)));
        ForEach(Names.Except(_pending.Keys), Mixed, name => File.Delete(PathOf(name + PartialSuffix)));
        ForEach(written.Select(file => file.Name).Except([RunJsonName]), Mixed, MoveIntoPlace);
        Record(written, Mixed);
        ForEach(_pending.Keys.Intersect([RunJsonName]), Mixed, MoveIntoPlace);
        return _warnings;
    }

    /// <summary>Notes that these files, and no others here, are empalign's own.</summary>
    public void Record(IEnumerable<Checksum> files, string outcomeOfFailure = Unchanged)
    {
        if (Path.Exists(PathOf(RecordName)) && Checksum.ReadAll(PathOf(RecordName)) is null)
        {
            _warnings.Add(UsersFile.MoveAside(PathOf(RecordName)));
        }

        var record = Open(RecordName, RecordName);
        record.Write(Checksum.LinesOf(files));
        record.Finish();
        ForEach([RecordName], outcomeOfFailure, MoveIntoPlace);
    }

    /// <summary>Removes whatever was written and not published.</summary>
    public void Dispose()
    {
        _opened.ForEach(file => file.Discard());
        _opened.Clear();
    }

    // Only on Windows does a program that merely reads the file stand in the way.
    private static void RequireFree(string path) =>
        File.OpenHandle(path, FileMode.Open, FileAccess.Write, OperatingSystem.IsWindows() ? FileShare.None : FileShare.ReadWrite).Dispose();

    private OutputStream Open(string name, string shownName)
    {
        _opened.Add(new OutputStream(PathOf(name + PartialSuffix), PathOf(shownName)));
        return _opened[^1];
    }

    private void MoveIntoPlace(string name) => File.Move(PathOf(name + PartialSuffix), PathOf(name), overwrite: true);

    private string PathOf(string name) => Path.Join(folder, name);

    private void ForEach(IEnumerable<string> names, string outcomeOfFailure, Action<string> action)
    {
        foreach (var name in names)
        {
            for (var tries = 1; ; tries++)
            {
                try
                {
                    action(name);
                    break;
                }
                catch (Exception error) when (error is IOException or UnauthorizedAccessException)
                {
                    if (tries == Tries)
                    {
                        var failure = $"Cannot replace {PathOf(name)}. If it is open in another program, such as Excel, close it.";
                        throw new IOException(string.Join(' ', [failure, outcomeOfFailure, .. _warnings, $"({error.Message})"]), error);
                    }

                    (pause ?? Thread.Sleep)(BetweenTries);
                }
            }
        }
    }
}
