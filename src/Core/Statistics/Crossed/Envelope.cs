namespace Empalign.Core.Statistics.Crossed;

/// <summary>
/// Lays a symmetric matrix of the shared columns out in one array. A cell's row holds the run of cells that it may share a block with,
/// so a block's update is a few vector operations on each row. A fixed effect's row is whole.
/// </summary>
internal sealed class Envelope
{
    private readonly int[] _first;
    private readonly int[] _end;
    private readonly long[] _origin;

    public Envelope(int cellCount, int fixedCount, IEnumerable<Block> blocks)
    {
        (CellCount, Width) = (cellCount, cellCount + fixedCount);
        _first = [.. Enumerable.Range(0, Width).Select(row => row < cellCount ? row : 0)];
        _end = [.. Enumerable.Range(0, Width).Select(row => row < cellCount ? row + 1 : Width)];
        foreach (var block in blocks)
        {
            foreach (var cell in block.Columns.AsSpan(0, block.CellCount))
            {
                _first[cell] = Math.Min(_first[cell], block.FirstCell);
                _end[cell] = Math.Max(_end[cell], block.EndCell);
            }
        }

        _origin = new long[Width];
        for (var row = 0; row < Width; row++)
        {
            _origin[row] = Length - _first[row];
            Length += _end[row] - _first[row];
        }
    }

    public int CellCount { get; }

    /// <summary>The cells and the fixed effects.</summary>
    public int Width { get; }

    public long Length { get; }

    public int At(int row, int column) => (int)(_origin[row] + column);

    public Span<double> Run(double[] matrix, int row, int first, int end) => matrix.AsSpan(At(row, first), end - first);

    /// <summary>The entries on or below the diagonal that some block touches, in the order of the array.</summary>
    public List<(int Row, int Column)> Touched(IEnumerable<Block> blocks)
    {
        var (counts, inBlock) = (new double[Length], new double[Width]);
        foreach (var block in blocks)
        {
            var cells = block.Columns.AsSpan(0, block.CellCount);
            inBlock.AsSpan(block.FirstCell..block.EndCell).Clear();
            foreach (var cell in cells)
            {
                inBlock[cell] = 1;
                Dense.AddScaled(1, inBlock.AsSpan(block.FirstCell..(cell + 1)), Run(counts, cell, block.FirstCell, cell + 1));
            }
        }

        List<(int, int)> touched = [];
        for (var row = 0; row < Width; row++)
        {
            for (var column = _first[row]; column <= row; column++)
            {
                if (row >= CellCount || counts[At(row, column)] > 0)
                {
                    touched.Add((row, column));
                }
            }
        }

        return touched;
    }
}
