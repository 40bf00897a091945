using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using Empalign.Core.Curves;

namespace Empalign.Benchmarks.Kernel;

/// <summary>How another library did on <see cref="StudyPair.All"/>.</summary>
/// <param name="Name">The library and its version.</param>
/// <param name="SecondsPerAlignment">The mean, over the pairs, of the fastest of three tries. Start-up and the SRVFs are not counted.</param>
/// <param name="Warps">Each pair's γ, from 0 to 1.</param>
internal sealed record PeerRun(string Name, double SecondsPerAlignment, double[][] Warps);

/// <summary>
/// Times an installed library through a program that calls it. The program reads two lines for each alignment, the target's SRVF and
/// the perceiver's. It prints its name and version, and then a line for each alignment: the seconds taken, followed by γ. Spaces part the numbers.
/// </summary>
internal static class Peer
{
    private const int Tries = 3;

    private const string FdasrvfScript =
        "cat('fdasrvf', format(packageVersion('fdasrvf')), fill = TRUE); input <- file('stdin'); " +
        "q <- lapply(strsplit(readLines(input), ' '), as.numeric); close(input); t <- seq(0, 1, length.out = length(q[[1]])); " +
        "for (i in seq(1, length(q), 2)) { start <- Sys.time(); gamma <- fdasrvf::optimum.reparam(q[[i]], t, q[[i + 1]], t); " +
        "writeLines(paste(c(as.numeric(Sys.time() - start, units = 'secs'), gamma), collapse = ' ')) }";

    private const string FdasrvfBayesScript =
        "input <- file('stdin'); f <- lapply(strsplit(readLines(input), ' '), as.numeric); close(input); loadNamespace('fdasrvf'); set.seed(1); " +
        "time <- system.time(fdasrvf::pair_align_functions_expomap(f[[1]], f[[2]], seq(0, 1, length.out = length(f[[1]])))); " +
        "cat('', time[['elapsed']], sep = '\\n')";

    public static Option<DirectoryInfo> FdasrvfOption { get; } =
        new Option<DirectoryInfo>("--fdasrvf") { Description = "An R library folder in which fdasrvf is installed. Rscript must be on the path." }.AcceptExistingOnly();

    public static Option<FileInfo> FdarsOption { get; } =
        new Option<FileInfo>("--fdars") { Description = "A program that calls fdars' banded alignment, as benchmarks/Kernel/Peer.cs describes. Its argument is the band in cells." }.AcceptExistingOnly();

    /// <summary>Times <c>optimum.reparam</c>, which has no band.</summary>
    public static PeerRun Fdasrvf(DirectoryInfo library) => Run(R(library, FdasrvfScript));

    /// <summary>Times one call of <c>pair_align_functions_expomap</c> at its defaults.</summary>
    public static double FdasrvfBayesSeconds(DirectoryInfo library, double[] target, double[] perceiver)
    {
        var lines = Ask(R(library, FdasrvfBayesScript), [target, perceiver]);
        return double.Parse(lines[^1], CultureInfo.InvariantCulture);
    }

    public static PeerRun Fdars(FileInfo program, int bandCells) =>
        Run(new ProcessStartInfo(program.FullName, [bandCells.ToString(CultureInfo.InvariantCulture)]));

    private static ProcessStartInfo R(DirectoryInfo library, string script) =>
        new("Rscript", ["-e", script]) { Environment = { ["R_LIBS"] = library.FullName } };

    /// <summary>Gives a program a line for each curve, and returns the lines that it prints.</summary>
    private static string[] Ask(ProcessStartInfo start, IEnumerable<double[]> curves)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        using (var input = process.StandardInput)
        {
            foreach (var curve in curves)
            {
                input.WriteLine(string.Join(' ', curve));
            }
        }

        var lines = output.Result.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        process.WaitForExit();
        return process.ExitCode == 0 ? lines : throw new InvalidOperationException($"{start.FileName} exited with {process.ExitCode}.");
    }

    private static PeerRun Run(ProcessStartInfo start)
    {
        var tried = StudyPair.All.SelectMany(pair => Enumerable.Repeat(pair, Tries));
        var lines = Ask(start, tried.SelectMany(pair => new[] { Srvf.Of(pair.Target), Srvf.Of(pair.Perceiver) }));
        if (lines.Length != 1 + (Tries * StudyPair.Count))
        {
            throw new InvalidOperationException($"{start.FileName} printed {lines.Length} lines, not {1 + (Tries * StudyPair.Count)}.");
        }

        var pairs = lines[1..].Select(line => Array.ConvertAll(line.Split(' '), number => double.Parse(number, CultureInfo.InvariantCulture))).Chunk(Tries).ToList();
        return new PeerRun(lines[0], pairs.Average(tries => tries.Min(numbers => numbers[0])), [.. pairs.Select(tries => tries[0][1..])]);
    }
}
