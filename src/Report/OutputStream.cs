using Microsoft.Win32.SafeHandles;

namespace Empalign.Report;

/// <summary>A file that reports every failure to write as an <see cref="IOException"/> under the name that the user knows it by.</summary>
internal sealed class OutputStream(SafeFileHandle handle, string shownPath, bool ownsHandle) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => RandomAccess.GetLength(handle);

    public override long Position { get; set; }

    /// <summary>Creates a new file in place of any that a killed run left, never writing through a link of that name.</summary>
    public static SafeFileHandle CreateFile(string path, string shownPath)
    {
        try
        {
            File.Delete(path);
            return File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Read | FileShare.Delete);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Failure(shownPath, error);
        }
    }

    /// <summary>A stream on the same file, whose closing leaves the file open.</summary>
    public OutputStream Borrow() => new(handle, shownPath, ownsHandle: false);

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            RandomAccess.Write(handle, buffer, Position);
            Position += buffer.Length;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The last is how .NET reports a file that has outgrown its file system or a limit on file size.
            throw Failure(shownPath, error);
        }
    }

    public void FlushToDisk()
    {
        try
        {
            RandomAccess.FlushToDisk(handle);
        }
        catch (IOException error)
        {
            throw Failure(shownPath, error);
        }
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var count = RandomAccess.Read(handle, buffer, Position);
        Position += count;
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void SetLength(long value) => RandomAccess.SetLength(handle, value);

    protected override void Dispose(bool disposing)
    {
        if (disposing && ownsHandle)
        {
            handle.Dispose();
        }

        base.Dispose(disposing);
    }

    private static IOException Failure(string path, Exception cause) =>
        new($"Cannot write {path}: {cause.Message}", cause) { HResult = cause.HResult };
}
