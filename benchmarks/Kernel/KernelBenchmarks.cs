using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Benchmarks.Kernel;

/// <summary>One thread, 300 points. An alignment runs from the two curves to its measures: SRVFs, taps, search and backtrack.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class KernelBenchmarks
{
    internal const int PeakMultiplyAdds = 12 * 8 * 10_000;

    internal static readonly AlignmentSetting BandedSetting = AlignmentSetting.Penalized(8);

    private readonly AlignmentSetting[] _sweep = [.. Enumerable.Range(1, 20).Select(nuSeconds => AlignmentSetting.Penalized(nuSeconds))];
    private readonly AlignmentOutcome[] _outcomes = new AlignmentOutcome[20];
    private readonly Aligner _aligner = new();
    private readonly StudyPair[] _pairs = StudyPair.All;
    private double _sink = 0.5;

    [Benchmark(OperationsPerInvoke = StudyPair.Count)]
    public void Banded() => AlignEach([BandedSetting]);

    [Benchmark(OperationsPerInvoke = StudyPair.Count)]
    public void Unbanded() => AlignEach([AlignmentSetting.Unpenalized]);

    /// <summary>ν = 1, 2, … 20 s in one call.</summary>
    [Benchmark(OperationsPerInvoke = StudyPair.Count)]
    public void Sweep() => AlignEach(_sweep);

    [Benchmark(OperationsPerInvoke = StudyPair.Count)]
    public void SweepSeparately()
    {
        foreach (var setting in _sweep)
        {
            AlignEach([setting]);
        }
    }

    [Benchmark(OperationsPerInvoke = StudyPair.Count)]
    public void Spline()
    {
        foreach (var pair in _pairs)
        {
            _sink = Resampling.OnGrid(pair.PerceiverRatings, pair.Grid, new Smoothing(Spline: true))[0];
        }
    }

    /// <summary><see cref="PeakMultiplyAdds"/> multiply-adds on registers alone, at the kernel's vector width.</summary>
    [Benchmark]
    public void Peak() => _sink = EightLanes.AreSupported ? Chains<Vector512<double>, EightLanes>(0.5)[0] : Chains<Vector<double>, PortableLanes>(0.5)[0];

    // Twelve independent chains are enough to hide the instruction's latency.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    internal static T Chains<T, TLanes>(double value)
        where TLanes : ILanes<T>
    {
        T x = TLanes.Broadcast(value), a = x, b = Next(a), c = Next(b), d = Next(c), e = Next(d), f = Next(e);
        T g = Next(f), h = Next(g), i = Next(h), j = Next(i), k = Next(j), l = Next(k);
        for (var done = 0; done < PeakMultiplyAdds; done += 12 * TLanes.Count)
        {
            (a, b, c, d) = (TLanes.MultiplyAdd(x, x, a), TLanes.MultiplyAdd(x, x, b), TLanes.MultiplyAdd(x, x, c), TLanes.MultiplyAdd(x, x, d));
            (e, f, g, h) = (TLanes.MultiplyAdd(x, x, e), TLanes.MultiplyAdd(x, x, f), TLanes.MultiplyAdd(x, x, g), TLanes.MultiplyAdd(x, x, h));
            (i, j, k, l) = (TLanes.MultiplyAdd(x, x, i), TLanes.MultiplyAdd(x, x, j), TLanes.MultiplyAdd(x, x, k), TLanes.MultiplyAdd(x, x, l));
        }

        return TLanes.Add(
            TLanes.Add(TLanes.MultiplyAdd(a, b, c), TLanes.MultiplyAdd(d, e, f)), TLanes.Add(TLanes.MultiplyAdd(g, h, i), TLanes.MultiplyAdd(j, k, l)));

        static T Next(T previous) => TLanes.Add(previous, previous);
    }

    private void AlignEach(ReadOnlySpan<AlignmentSetting> settings)
    {
        foreach (var pair in _pairs)
        {
            _aligner.AlignAll(pair.Target, pair.Perceiver, StudyPair.StepSeconds, settings, _outcomes);
        }
    }
}
