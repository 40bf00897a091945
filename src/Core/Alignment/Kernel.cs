using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Empalign.Core.Alignment;

/// <summary>
/// The two vectorised loops of the path search. Neither checks bounds: <see cref="SearchInput"/> and <see cref="GainTable"/> pad their arrays.
/// </summary>
internal abstract class Kernel
{
    /// <summary>The widest vector. Taps are stored in blocks of this many rows, and a row may be overrun by one cell fewer.</summary>
    public const int MostLanes = 8;

    public static Kernel Fastest { get; } =
        EightLanes.AreSupported || Vector<double>.Count > MostLanes ? new Kernel<Vector512<double>, EightLanes>() : new Kernel<Vector<double>, PortableLanes>();

    /// <summary>Computes every step's taps for a block of rows, given the target's SRVF at the first.</summary>
    public abstract void FillTaps(ref double target, Span<double> block);

    /// <summary>
    /// Sets each of <paramref name="count"/> nodes to the greatest, over all steps, of the value at the step's start plus its gain plus its penalty.
    /// Every step starts in an earlier row, so the nodes of one row are independent.
    /// </summary>
    /// <param name="node">The first node in the table.</param>
    /// <param name="count">The number of nodes.</param>
    /// <param name="pitch">The distance in the table from a node to the one in the same column of the next row.</param>
    /// <param name="perceiver">The perceiver's SRVF at the first node's column.</param>
    /// <param name="taps">The row's first tap.</param>
    /// <param name="penalties">The first step's penalty.</param>
    public abstract void FillRow(ref double node, int count, nint pitch, ref double perceiver, ref double taps, ref double penalties);
}

/// <summary>The kernel at one vector width.</summary>
internal sealed class Kernel<T, TLanes> : Kernel
    where T : struct
    where TLanes : struct, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FillTaps(ref double target, Span<double> block)
    {
        for (var lane = 0; lane < MostLanes; lane += TLanes.Count)
        {
            T x1 = TLanes.Load(ref target, lane - 1), x2 = TLanes.Load(ref target, lane - 2), x3 = TLanes.Load(ref target, lane - 3);
            T x4 = TLanes.Load(ref target, lane - 4), x5 = TLanes.Load(ref target, lane - 5);
            T x6 = TLanes.Load(ref target, lane - 6), x7 = TLanes.Load(ref target, lane - 7);
            var weights = Step.TapWeights;
            for (var tap = 0; tap < Step.TapCount; tap++)
            {
                var w = weights.AsSpan(tap * Step.Reach, Step.Reach);
                var near = Plus(Plus(Plus(Plus(TLanes.Broadcast(0), w[0], x1), w[1], x2), w[2], x3), w[3], x4);
                TLanes.Store(Plus(Plus(Plus(near, w[4], x5), w[5], x6), w[6], x7), ref block[(tap * MostLanes) + lane]);
            }
        }

        static T Plus(T sum, double weight, T x) => TLanes.MultiplyAdd(x, TLanes.Broadcast(weight), sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FillRow(ref double node, int count, nint pitch, ref double perceiver, ref double taps, ref double penalties)
    {
        for (nint i = 0; i < count; i += TLanes.Count)
        {
            var s1 = TLanes.Load(ref perceiver, i - 1);
            var s2 = TLanes.Add(s1, TLanes.Load(ref perceiver, i - 2));
            var s3 = TLanes.Add(s2, TLanes.Load(ref perceiver, i - 3));
            var s4 = TLanes.Add(s3, TLanes.Load(ref perceiver, i - 4));
            var s5 = TLanes.Add(s4, TLanes.Load(ref perceiver, i - 5));
            var s6 = TLanes.Add(s5, TLanes.Load(ref perceiver, i - 6));
            var s7 = TLanes.Add(s6, TLanes.Load(ref perceiver, i - 7));

            // Step.All and its taps, written out so that the sums stay in registers.
            var to = new Arrivals(ref Unsafe.Add(ref node, i), pitch, ref taps, ref penalties);
            var best = to.By(1, 1, s1);
            best = to.Best(best, to.By(1, 2, s2), to.By(2, 1, s1));
            best = to.Best(best, to.By(1, 3, s3), to.By(3, 1, s1));
            best = to.Best(best, to.By(2, 3, s1, s2, s3), to.By(3, 2, s1, s2));
            best = to.Best(best, to.By(1, 4, s4), to.By(4, 1, s1));
            best = to.Best(best, to.By(3, 4, s1, s2, s3, s4), to.By(4, 3, s1, s2, s3));
            best = to.Best(best, to.By(1, 5, s5), to.By(5, 1, s1));
            best = to.Best(best, to.By(2, 5, s2, s3, s5), to.By(5, 2, s1, s2));
            best = to.Best(best, to.By(3, 5, s1, s2, s3, s4, s5), to.By(5, 3, s1, s2, s3));
            best = to.Best(best, to.By(4, 5, s1, s2, s3, s4, s5), to.By(5, 4, s1, s2, s3, s4));
            best = to.Best(best, to.By(1, 6, s6), to.By(6, 1, s1));
            best = to.Best(best, to.By(5, 6, s1, s2, s3, s4, s5, s6), to.By(6, 5, s1, s2, s3, s4, s5));
            best = to.Best(best, to.By(1, 7, s7), to.By(7, 1, s1));
            best = to.Best(best, to.By(2, 7, s3, s4, s7), to.By(7, 2, s1, s2));
            best = to.Best(best, to.By(3, 7, s2, s3, s4, s5, s7), to.By(7, 3, s1, s2, s3));
            best = to.Best(best, to.By(4, 7, s1, s2, s3, s4, s5, s6, s7), to.By(7, 4, s1, s2, s3, s4));
            best = to.Best(best, to.By(5, 7, s1, s2, s3, s4, s5, s6, s7), to.By(7, 5, s1, s2, s3, s4, s5));
            best = to.Best(best, to.By(6, 7, s1, s2, s3, s4, s5, s6, s7), to.By(7, 6, s1, s2, s3, s4, s5, s6));
            TLanes.Store(best, ref Unsafe.Add(ref node, i));
        }
    }

    /// <summary>The ways to arrive at one vector of nodes. It reads taps and penalties in order, at offsets that inlining makes constant.</summary>
    private ref struct Arrivals
    {
        private readonly ref double _node, _taps, _penalties;
        private readonly nint _pitch;
        private nint _tap, _step;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Arrivals(ref double node, nint pitch, ref double taps, ref double penalties)
        {
            _node = ref node;
            _taps = ref taps;
            _penalties = ref penalties;
            _pitch = pitch;
        }

        /// <summary>A step and its mirror image have one penalty. Rounding keeps order, so adding it after their maximum changes no bit.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Best(T best, T step, T mirror) =>
            TLanes.Max(best, TLanes.Add(TLanes.Max(step, mirror), TLanes.Broadcast(Unsafe.Add(ref _penalties, _step += 2))));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T By(int a, int b, T s) => Tap(TLanes.Load(ref _node, (-a * _pitch) - b), s);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T By(int a, int b, T s, T t) => Tap(By(a, b, s), t);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T By(int a, int b, T s, T t, T u) => Tap(Tap(By(a, b, s), t), u);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T By(int a, int b, T s, T t, T u, T v) => Tap(Tap(Tap(By(a, b, s), t), u), v);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T By(int a, int b, T s, T t, T u, T v, T w) => Tap(Tap(Tap(Tap(By(a, b, s), t), u), v), w);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T By(int a, int b, T s, T t, T u, T v, T w, T x) => Tap(Tap(Tap(Tap(Tap(By(a, b, s), t), u), v), w), x);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T By(int a, int b, T s, T t, T u, T v, T w, T x, T y) => Tap(Tap(Tap(Tap(Tap(Tap(By(a, b, s), t), u), v), w), x), y);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private T Tap(T total, T sum) => TLanes.MultiplyAdd(sum, TLanes.Broadcast(Unsafe.Add(ref _taps, MostLanes * _tap++)), total);
    }
}

/// <summary>Two SRVFs laid out for the kernel: padded with zeros, and with the target's taps, which last while the target stays the same.</summary>
internal sealed class SearchInput(Kernel kernel)
{
    private const int Padding = Kernel.MostLanes, BlockLength = Step.TapCount * Kernel.MostLanes;

    private double[] _target = [], _perceiver = [], _taps = [];

    public Kernel Kernel => kernel;

    /// <summary>The number of grid points, one more than the number of cells.</summary>
    public int Count { get; private set; }

    public static long Bytes(int count) => ((2 * PaddedLength(count)) + TapsLength(count)) * sizeof(double);

    /// <summary>Takes each SRVF's value on each cell.</summary>
    public void Load(ReadOnlySpan<double> targetCells, ReadOnlySpan<double> perceiverCells)
    {
        var count = targetCells.Length + 1;
        Pad(perceiverCells, ref _perceiver);
        if (count == Count && targetCells.SequenceEqual(_target.AsSpan(Padding, targetCells.Length)))
        {
            return;
        }

        // Should memory run out below, the next call must not trust the old taps.
        Count = 0;
        Pad(targetCells, ref _target);
        Workspace.Reserve(ref _taps, TapsLength(count));
        for (var row = 0; row < count; row += Kernel.MostLanes)
        {
            kernel.FillTaps(ref _target[Padding + row], _taps.AsSpan(row / Kernel.MostLanes * BlockLength, BlockLength));
        }

        Count = count;
    }

    public ref double Target(int cell) => ref _target[Padding + cell];

    public ref double Perceiver(int cell) => ref _perceiver[Padding + cell];

    /// <summary>The taps of the steps that end in a row, <see cref="Kernel.MostLanes"/> apart.</summary>
    public Span<double> Taps(int row) => _taps.AsSpan((row / Kernel.MostLanes * BlockLength) + (row % Kernel.MostLanes));

    private static long PaddedLength(int count) => count + (2L * Padding);

    private static long TapsLength(int count) => ((count / Kernel.MostLanes) + 1L) * BlockLength;

    private static void Pad(ReadOnlySpan<double> cells, ref double[] padded)
    {
        Workspace.Reserve(ref padded, PaddedLength(cells.Length + 1));
        cells.CopyTo(padded.AsSpan(Padding));
        padded.AsSpan(Padding + cells.Length, Padding).Clear();
    }
}
