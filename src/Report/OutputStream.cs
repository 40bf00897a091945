using Microsoft.Win32.SafeHandles;

namespace Empalign.Report;

/// <summary>Appends to a file, and reports every failure as an <see cref="IOException"/> under the name that the user knows it by.</summary>
internal sealed class OutputStream(SafeFileHandle handle, string shownPath) : Stream
{
    private long length;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => length;

    public override long Position { get => length; set => throw new NotSupportedException(); }

    /// <summary>Creates a new file in place of any that a killed run left, never writing through a link of that name.</summary>
    public static SafeFileHandle Create(string path, string shownPath)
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

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            RandomAccess.Write(handle, buffer, length);
            length += buffer.Length;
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

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private static IOException Failure(string path, Exception cause) =>
        new($"Cannot write {path}: {cause.Message}", cause) { HResult = cause.HResult };
}
