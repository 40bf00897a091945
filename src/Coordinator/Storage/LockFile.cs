using Empalign.Analysis.Studies;

namespace Empalign.Coordinator.Storage;

/// <summary>A file in an output folder that one process at a time can hold. The system releases it however the process ends.</summary>
internal sealed class LockFile(string folder, string name)
{
    // `status` holds a lock for an instant to see whether anyone else does, and Windows denies access to one that is being deleted.
    private const int Attempts = 5;
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromMilliseconds(40);

    public bool IsHeld
    {
        get
        {
            try
            {
                File.Open(Path.Join(folder, name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete).Dispose();
                return false;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                return error.GetType() == typeof(IOException);
            }
        }
    }

    /// <exception cref="RefusalException">The folder cannot be made, or another process holds the file.</exception>
    public IDisposable Take() =>
        TryTake() ?? throw new RefusalException($"Another empalign is already running in {folder}. Watch it with `empalign status`, or choose another --out.");

    /// <summary>Null if another process holds the file.</summary>
    /// <exception cref="RefusalException">The folder cannot be made.</exception>
    public IDisposable? TryTake()
    {
        var wasHeld = false;
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                Directory.CreateDirectory(folder);
                return new FileStream(Path.Join(folder, name), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (Exception error) when (attempt < Attempts && error is (IOException or UnauthorizedAccessException))
            {
                wasHeld |= IsHeld;
                Thread.Sleep(BetweenAttempts);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                return wasHeld || IsHeld ? null : throw new RefusalException($"The output folder '{folder}' cannot be used: {error.Message}", error);
            }
        }
    }
}
