namespace Empalign.Core.Alignment;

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
