using System.CommandLine;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.Intrinsics;
using Empalign.Analysis.Simulation;
using Empalign.Benchmarks.Kernel;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Timing;
using Trace = Empalign.Core.Timing.Trace;

namespace Empalign.Benchmarks.Timing;

/// <summary>The speed of `bayes` on one thread, at ν = 8, and how it grows.</summary>
internal static class TimingCommand
{
    private const double NuSeconds = 8;
    private const int PairSeconds = 150;
    private const int Raters = 12;
    private const int Stimuli = 4;

    private static readonly LagLattice Lattice = LagLattice.Within(NuSeconds);

    public static Command Create()
    {
        var command = new Command("timing", "Time the bayes method, beside fdasrvf's Bayesian alignment if it is installed.") { Peer.FdasrvfOption };
        command.SetAction(parsed => Run(parsed.GetValue(Peer.FdasrvfOption)));
        return command;
    }

    private static void Run(DirectoryInfo? fdasrvfLibrary)
    {
        var study = StudyOf(PairSeconds, Raters);
        var seconds = SecondsPerPair(study);
        Console.WriteLine($"One pair of {PairSeconds} s, all stages: {seconds * 1e6:F0} µs");
        if (fdasrvfLibrary is not null)
        {
            var pair = study[0].Ratings;
            var peer = Peer.FdasrvfBayesSeconds(fdasrvfLibrary, OnGrid(pair.Target), OnGrid(pair.Perceiver));
            Console.WriteLine($"  pair_align_functions_expomap: {peer:F1} s, or {peer / seconds:N0} times as long");
        }

        Console.WriteLine($"  Ten times the pairs: {SecondsPerPair(StudyOf(PairSeconds, 10 * Raters)) / seconds * 10:F1} times as long");
        Console.WriteLine($"  Ten times the length: {SecondsPerPair(StudyOf(10 * PairSeconds, Raters)) / seconds:F1} times as long");
        PrintShareOfPeak(study[0].Ratings);
        PrintPooling(study, pairCount: 100_000);
        PrintPooling(study, pairCount: 1_000_000);
    }

    private static List<(string Perceiver, string Stimulus, RatedPair Ratings)> StudyOf(int seconds, int raterCount)
    {
        var random = new Random(1);
        var raters = Enumerable.Range(0, raterCount).Select(_ => HumanRater.Draw(RaterKind.Steady, random)).ToList();
        var clips = SyntheticStudy.Generate(0, Stimuli * (1 + (seconds / 60)), seed: 1).Study.Stimuli.Chunk(1 + (seconds / 60));
        double[] times = [.. Enumerable.Range(0, (seconds / 2) + 1).Select(sample => 2.0 * sample)];
        return
        [
            .. from clip in clips.Index()
               let target = new Ratings(times, [.. clip.Item.SelectMany(part => part.Target.Values).Take(times.Length)])
               from rater in raters.Index()
               let rating = rater.Item.Rate(HumanRater.FeelingOf(target), 0, 0, random).Samples
               select ($"{rater.Index}", $"{clip.Index}", new RatedPair(target.Values, rating.Values, stepSeconds: 2)),
        ];
    }

    private static double[] OnGrid(Ratings ratings) => Resampling.OnGrid(ratings, new Grid(0, PairSeconds, StudyPair.Points), Smoothing.Default);

    private static double SecondsPerPair(List<(string, string, RatedPair)> study)
    {
        var estimator = new LagEstimator();
        return MedianSeconds(() => estimator.EstimateStudy(study, NuSeconds)) / study.Count;
    }

    // A forward pass is the first stage, and half of the last. Its scalings, and lanes past the last habit, are not counted as work.
    private static void PrintShareOfPeak(RatedPair pair)
    {
        var model = new PairModel();
        var profile = new float[Lattice.HabitCount];
        model.Load(Trace.Of(pair.Target, pair.Grid), Trace.Of(pair.Perceiver, pair.Grid), Lattice);
        var moves = ChainBlock.AllOf(Lattice, windowCells: 4).Sum(block => block.Arrivals.Length / ChainBlock.Lanes * block.Chains.Length);
        var rate = (double)moves * LagLattice.Fidelities.Length * model.TimeCount / MedianSeconds(() => model.Profile(profile));
        var peak = KernelBenchmarks.PeakMultiplyAdds / MedianSeconds(() => _ = EightLanes.AreSupported
            ? KernelBenchmarks.Chains<Vector512<double>, EightLanes>(0.5)[0]
            : KernelBenchmarks.Chains<Vector<double>, PortableLanes>(0.5)[0]);
        Console.WriteLine($"The forward pass: {rate / peak:P0} of the peak of {peak / 1e9:F1} billion multiply-adds a second");
    }

    private static void PrintPooling(List<(string Perceiver, string Stimulus, RatedPair Ratings)> study, int pairCount)
    {
        var model = new PairModel();
        var profiles = study.ConvertAll(pair =>
        {
            model.Load(Trace.Of(pair.Ratings.Target, pair.Ratings.Grid), Trace.Of(pair.Ratings.Perceiver, pair.Ratings.Grid), Lattice);
            return PairProfile.Of(model);
        });
        var clock = Stopwatch.StartNew();
        var table = new ProfileTable(Lattice, pairCount, pairCount / Stimuli, Stimuli);
        for (var pair = 0; pair < pairCount; pair++)
        {
            var (rater, stimulus) = Math.DivRem(pair, Stimuli);
            table.Add(rater, stimulus, profiles[(stimulus * Raters) + (rater % Raters)]);
        }

        var length = PairPrior.Length(Lattice);
        var priors = new float[pairCount * length];
        Pooling.Pool(table, pair => priors.AsSpan(pair * length, length), CancellationToken.None);
        using var self = Process.GetCurrentProcess();
        Console.WriteLine($"Pooling {pairCount:N0} pairs: {clock.Elapsed.TotalSeconds:F1} s, with this process's peak at {self.PeakWorkingSet64 / 1e6:F0} MB");
    }

    /// <summary>Over at least five tries and two seconds, after one to warm up.</summary>
    private static double MedianSeconds(Action work)
    {
        work();
        List<double> tries = [];
        for (var all = Stopwatch.StartNew(); tries.Count < 5 || all.Elapsed.TotalSeconds < 2;)
        {
            var start = Stopwatch.GetTimestamp();
            work();
            tries.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return tries.Order().ElementAt(tries.Count / 2);
    }
}
