namespace Empalign.Core.Alignment;

/// <summary>
/// The shape of a <see cref="GainTable"/>. It holds one segment of rows below the <see cref="Step.Reach"/> rows that precede it,
/// and after those, a checkpoint of such preceding rows for every segment. Most tables are a single segment.
/// </summary>
internal readonly struct TableLayout
{
    // Between one row's nodes and the next's: a step's reach to the left, and a vector's overrun to the right.
    private const int Margin = Kernel.MostLanes;

    private const long WholeTableBytes = 32 << 20, WholeRowBytes = 2048;

    private readonly int _origin;

    /// <param name="count">The number of grid points.</param>
    /// <param name="band">The band, in cells.</param>
    /// <param name="wholeTableBytes">
    /// The size above which rows are recomputed instead of kept. By default, narrow bands are always kept, so that their time stays linear.
    /// </param>
    public TableLayout(int count, int band, long? wholeTableBytes = null)
    {
        // A narrow band is stored with each row shifted to start at the band's edge.
        var shifted = (2L * band) + 1 < count;
        Band = band;
        Stride = (int)Math.Min((shifted ? (2L * band) + 1 : count) + (2 * Margin), int.MaxValue);
        (Pitch, _origin) = shifted ? (Stride - 1, Margin + band) : (Stride, Margin);

        // Segments of √(7n) rows take as much memory as their checkpoints, which makes the total least.
        var whole = (double)count * Stride * sizeof(double) <= (wholeTableBytes ?? Math.Max(WholeTableBytes, count * WholeRowBytes));
        SegmentRows = whole ? count - 1 : (int)Math.Sqrt((double)Step.Reach * count);
        Segments = ((count - 2) / SegmentRows) + 1;
    }

    public int Band { get; }

    /// <summary>The length of a stored row.</summary>
    public int Stride { get; }

    /// <summary>The distance from a node to the one in the same column of the next row.</summary>
    public int Pitch { get; }

    public int SegmentRows { get; }

    public int Segments { get; }

    public long Length => (SegmentRows + (Step.Reach * (Segments + 1L))) * Stride;

    public int CheckpointLength => Step.Reach * Stride;

    public int CheckpointStart(int segment) => (SegmentRows + (Step.Reach * (segment + 1))) * Stride;

    /// <summary>Where row <paramref name="k"/> starts, while the table holds the segment after <paramref name="baseRow"/>.</summary>
    public int RowStart(int baseRow, int k) => (k - baseRow + Step.Reach - 1) * Stride;

    public int Index(int baseRow, int k, int l) => RowStart(baseRow, k) + _origin + l - (k * (Stride - Pitch));
}
