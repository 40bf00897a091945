namespace Empalign.Core.Alignment;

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
