using System.Runtime.InteropServices;

namespace Empalign.Core;

/// <summary>Buffers that only ever grow, so that a warm aligner allocates none.</summary>
internal static class Workspace
{
    /// <summary>Makes <paramref name="buffer"/> at least <paramref name="length"/> long. Its contents may be lost.</summary>
    public static void Reserve<T>(ref T[] buffer, long length)
    {
        if (buffer.Length < length)
        {
            buffer = length <= Array.MaxLength
                ? new T[length]
                : throw new InsufficientMemoryException("The alignment's table is larger than an array can be. Use fewer points or a narrower band.");
        }
    }
}

/// <summary>A buffer that only ever grows, and starts on a cache line. A wide vector that straddles two lines takes twice as long to load.</summary>
internal sealed class AlignedBuffer
{
    private const int LineBytes = 64;
    private const int LineLength = LineBytes / sizeof(double);

    private double[] _array = [];
    private int _start;

    /// <summary>The buffer, at this length. If it must grow, its contents are lost.</summary>
    public Span<double> Take(long length)
    {
        if (_array.Length < length + LineLength)
        {
            _array = GC.AllocateArray<double>(checked((int)(length + LineLength)), pinned: true);
            _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0) & (LineBytes - 1)) / sizeof(double);
        }

        return _array.AsSpan(_start, (int)length);
    }
}
