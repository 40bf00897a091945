namespace Empalign.Report;

/// <summary>
/// One pass of writing the output folder. Files are written under temporary names and appear at <see cref="Publish"/>,
/// so none is ever seen half written, and a pass that fails leaves the earlier ones whole.
/// </summary>
/// <param name="folder">Where they go.</param>
/// <param name="pause">Waits before another try at a file that is in use.</param>
internal sealed class OutputFiles(string folder, Action<TimeSpan>? pause = null) : IDisposable
{
    /// <summary>What a file's name ends with until it is published.</summary>
    public const string PartialSuffix = ".partial";

    /// <summary>The file that is removed first and appears last, so that a folder which has it is no mix of two passes.</summary>
    public const string Seal = "run.json";

    // On Windows, a virus scanner or a sync client opens each new file for a moment, and an open file cannot be replaced.
    private const int Tries = 40;
    private static readonly TimeSpan BetweenTries = TimeSpan.FromMilliseconds(250);

    private readonly List<string> _pending = [];

    /// <summary>Every file that the program may write this way.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        "alignments.csv", "exclusions.csv", "curves.csv", "summary.csv", "comparisons.csv", "method_correlations.csv",
        "sensitivity.csv", "perceiver_scores.csv", "perceiver_timing.csv", "chance.csv", "associations.csv",
        "mixed_models.csv", "mixed_blups.csv", "mixed_summary.csv", "mixed_comparisons.csv",
        "raters.csv", "agreement.csv", "simulation.csv", "report.html", Seal,
        "reliability.csv", "model_coefficients.csv", "model_tests.csv", "model_means.csv",
    ];

    /// <summary>Writes one of <see cref="Names"/> to the disk. The stream is unbuffered, and <paramref name="content"/> may close it.</summary>
    /// <exception cref="IOException">The file cannot be written. The message names it.</exception>
    public void Write(string name, Action<Stream> content)
    {
        using var file = Create(name);
        content(file.Borrow());
        file.FlushToDisk();
    }

    /// <summary>Starts one of <see cref="Names"/>. The caller flushes it to the disk and closes it before <see cref="Publish"/>.</summary>
    /// <exception cref="IOException">The file cannot be written. The message names it.</exception>
    public OutputStream Create(string name)
    {
        if (!Names.Contains(name) || _pending.Contains(name))
        {
            throw new ArgumentException($"{name} is not an output file, or has been written already.", nameof(name));
        }

        var path = Path.Combine(folder, name);
        var handle = OutputStream.CreateFile(path + PartialSuffix, path);
        _pending.Add(name);
        return new OutputStream(handle, path, ownsHandle: true);
    }

    /// <summary>
    /// Opens working space for building the file <paramref name="name"/>, here because a temporary folder is often small or held in memory.
    /// It is deleted while open, so even a killed run leaves nothing behind.
    /// </summary>
    public Stream OpenScratch(string name)
    {
        var path = Path.Combine(folder, name);
        var scratch = new OutputStream(OutputStream.CreateFile(path + ".scratch", path), path, ownsHandle: true);
        File.Delete(path + ".scratch");
        return scratch;
    }

    /// <summary>Moves the written files into place, and deletes the tables that an earlier pass wrote and this one did not.</summary>
    /// <exception cref="IOException">A file cannot be replaced. The message names it.</exception>
    public void Publish()
    {
        var stale = Names.Where(name => name.EndsWith(".csv", StringComparison.Ordinal) && !_pending.Contains(name)).ToList();

        // Finding a locked table before anything moves keeps old and new tables from being mixed.
        ForEach(_pending.Concat(stale), "No file was changed.", RequireFree);

        const string Mixed = "The folder now mixes old and new tables, and counts as unfinished until they are written again.";
        string[] seal = _pending.Contains(Seal) ? [Seal] : [];
        ForEach(seal, "No file was changed.", File.Delete);
        ForEach(stale.Concat(stale.Select(name => name + PartialSuffix)), Mixed, File.Delete);
        ForEach(_pending.Except(seal).Concat(seal), Mixed, path => File.Move(path + PartialSuffix, path, overwrite: true));
        _pending.Clear();
    }

    /// <summary>Removes whatever was written and not published.</summary>
    public void Dispose()
    {
        foreach (var name in _pending)
        {
            try
            {
                File.Delete(Path.Combine(folder, name + PartialSuffix));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The error that ended the pass matters more, and the next pass replaces the file.
            }
        }

        _pending.Clear();
    }

    // Only on Windows does a program that merely reads the file stand in the way.
    private static void RequireFree(string path)
    {
        if (Path.Exists(path))
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.Write, OperatingSystem.IsWindows() ? FileShare.None : FileShare.ReadWrite).Dispose();
        }
    }

    private void ForEach(IEnumerable<string> names, string outcomeOfFailure, Action<string> action)
    {
        foreach (var path in names.Select(name => Path.Combine(folder, name)))
        {
            for (var tries = 1; Failure(action, path) is { } error; tries++)
            {
                if (tries == Tries)
                {
                    throw new IOException(
                        $"Cannot replace {path}. If it is open in another program, such as Excel, close it. {outcomeOfFailure} ({error.Message})", error);
                }

                (pause ?? Thread.Sleep)(BetweenTries);
            }
        }
    }

    private static Exception? Failure(Action<string> action, string path)
    {
        try
        {
            action(path);
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error;
        }
    }
}
