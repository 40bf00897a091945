using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Empalign.Core.Alignment;
using Perfolizer.Horology;

namespace Empalign.Benchmarks.Kernel;

/// <summary>Runs <see cref="KernelBenchmarks"/> and any peers on the same curves, and prints the ratios.</summary>
internal static class KernelCommand
{
    private static readonly int BandCells = KernelBenchmarks.BandedSetting.BandCells(StudyPair.Points, StudyPair.StepSeconds);

    public static Command Create()
    {
        var command = new Command("kernel", "Time the alignment kernel and the spline, beside any installed peers.") { Peer.FdasrvfOption, Peer.FdarsOption };
        command.SetAction(parsed => Run(parsed.GetValue(Peer.FdasrvfOption), parsed.GetValue(Peer.FdarsOption)));
        return command;
    }

    private static int Run(DirectoryInfo? fdasrvfLibrary, FileInfo? fdarsProgram)
    {
        var fdasrvf = fdasrvfLibrary is null ? null : Peer.Fdasrvf(fdasrvfLibrary);
        var fdars = fdarsProgram is null ? null : Peer.Fdars(fdarsProgram, BandCells);
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(200)).WithWarmupCount(3).WithIterationCount(15);
        var summary = BenchmarkRunner.Run<KernelBenchmarks>(DefaultConfig.Instance.AddJob(job).WithOptions(ConfigOptions.DisableLogFile));
        if (summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success))
        {
            return 1;
        }

        var seconds = summary.Reports.ToDictionary(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name, report => report.ResultStatistics!.Median / 1e9);
        double banded = seconds[nameof(KernelBenchmarks.Banded)], unbanded = seconds[nameof(KernelBenchmarks.Unbanded)];
        var peak = KernelBenchmarks.PeakMultiplyAdds / seconds[nameof(KernelBenchmarks.Peak)];
        Console.WriteLine();
        Console.WriteLine($"Medians over {StudyPair.Count} synthetic pairs of {StudyPair.Points} points, on one thread");
        Console.WriteLine($"  w = {BandCells}: {banded * 1e6:F0} µs, {MultiplyAdds(BandCells) / banded / peak:P0} of the peak of {peak / 1e9:F1} billion multiply-adds a second");
        Console.WriteLine($"  No band: {unbanded * 1e6:F0} µs, {MultiplyAdds(StudyPair.Points) / unbanded / peak:P0} of the peak");
        Console.WriteLine($"  A sweep of 20 ν: {seconds[nameof(KernelBenchmarks.SweepSeparately)] / seconds[nameof(KernelBenchmarks.Sweep)]:F2} times as fast as 20 alignments");
        Console.WriteLine($"  Spline: {seconds[nameof(KernelBenchmarks.Spline)] * 1e6:F0} µs");

        var agree = true;
        if (fdasrvf is not null)
        {
            agree &= Compare(fdasrvf, "no band", unbanded, AlignmentSetting.Unpenalized);
            Console.WriteLine($"  w = {BandCells} is {fdasrvf.SecondsPerAlignment / banded:F0} times as fast");
        }

        if (fdars is not null)
        {
            agree &= Compare(fdars, $"w = {BandCells}", banded, KernelBenchmarks.BandedSetting);
        }

        return agree ? 0 : 1;
    }

    /// <summary>Prints our speed against a peer's on the same problem, and returns whether all the warps are the same.</summary>
    private static bool Compare(PeerRun peer, string problem, double ourSeconds, AlignmentSetting setting)
    {
        const double Tolerance = 1e-12;
        var aligner = new Aligner();
        var same = StudyPair.All.Zip(peer.Warps).Count(run =>
            aligner.Align(run.First.Target, run.First.Perceiver, StudyPair.StepSeconds, setting).LagSeconds
                .Select((lag, k) => Math.Abs(((k + (lag / StudyPair.StepSeconds)) / (StudyPair.Points - 1)) - run.Second[k])).Max() <= Tolerance);
        Console.WriteLine($"{peer.Name}, {problem}: {peer.SecondsPerAlignment * 1e3:F1} ms");
        Console.WriteLine($"  {problem} is {peer.SecondsPerAlignment / ourSeconds:F0} times as fast, and {same} of {StudyPair.Count} warps are the same to {Tolerance:G1}");
        return same == StudyPair.Count;
    }

    /// <summary>The taps of the nodes that a path can reach. Lanes that overrun a row do not count.</summary>
    private static double MultiplyAdds(int band)
    {
        const int Last = StudyPair.Points - 1;
        static bool Reachable(int rows, int columns) => rows <= Step.Reach * columns && columns <= Step.Reach * rows;
        return (double)Step.TapCount * Enumerable.Range(1, Last).Sum(k =>
            Enumerable.Range(1, Last).Count(l => Math.Abs(k - l) <= band && Reachable(k, l) && Reachable(Last - k, Last - l)));
    }
}
