using System.Runtime.CompilerServices;
using Empalign.Core.Alignment;

namespace Empalign.Core.Timing;

/// <summary>
/// A few changes that stand for all of a rating's, whatever their timing and direction. Each size is the root mean square of an equal share
/// of the changes, ordered by size, so that together they keep the mean square.
/// </summary>
internal sealed class TypicalChanges
{
    public const int SizeCount = 16;

    private readonly double[] _values = new double[2 * SizeCount];
    private double[] _squares = [];

    /// <summary>Each size, and then each negated.</summary>
    public ReadOnlySpan<double> Values => _values;

    /// <param name="changes">At least one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<double> changes)
    {
        Workspace.Reserve(ref _squares, changes.Length);
        var squares = _squares.AsSpan(0, changes.Length);
        for (var i = 0; i < squares.Length; i++)
        {
            squares[i] = changes[i] * changes[i];
        }

        squares.Sort();
        for (var i = 0; i < SizeCount; i++)
        {
            var first = i * squares.Length / SizeCount;
            var share = squares[first..Math.Max(first + 1, (i + 1) * squares.Length / SizeCount)];
            _values[i] = Math.Sqrt(Vectors.Sum(share) / share.Length);
            _values[SizeCount + i] = -_values[i];
        }
    }
}
