using Empalign.Analysis.Studies;

namespace Empalign.Coordinator.Storage;

/// <summary>
/// Admits one writer to an output folder. The system releases the lock on run.lock however the process ends.
/// Some network drives grant every lock, or keep them apart for each machine, so a <see cref="FolderClaim"/> stands behind it.
/// </summary>
internal sealed class FolderLock : IDisposable
{
    private const string LockName = "run.lock";

    // `status` holds the lock for an instant to see whether anyone else does.
    private const int Attempts = 5;
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromMilliseconds(40);

    private readonly FileStream _file;
    private readonly FolderClaim _claim;

    private FolderLock(FileStream file, FolderClaim claim, bool works) => (_file, _claim, Works) = (file, claim, works);

    /// <summary>False where the lock is granted twice even within this process.</summary>
    public bool Works { get; }

    public bool IsLost => _claim.IsLost;

    /// <exception cref="RefusalException">The folder cannot be made, or another run has it.</exception>
    public static FolderLock Take(string folder)
    {
        var file = LockFile(folder);
        try
        {
            var works = IsFileLocked(folder);
            return new FolderLock(file, FolderClaim.Stake(folder, works), works);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public static bool IsTaken(string folder) => IsFileLocked(folder) || FolderClaim.SeemsLive(folder);

    public void Dispose()
    {
        _claim.Dispose();
        _file.Dispose();
    }

    private static FileStream LockFile(string folder)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                Directory.CreateDirectory(folder);
                return new FileStream(Path.Join(folder, LockName), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException) when (attempt < Attempts)
            {
                Thread.Sleep(BetweenAttempts);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                throw new RefusalException(
                    IsFileLocked(folder)
                        ? $"Another empalign is already running in {folder}. Watch it with `empalign status`, or choose another --out."
                        : $"The output folder '{folder}' cannot be used: {error.Message}",
                    error);
            }
        }
    }

    private static bool IsFileLocked(string folder)
    {
        try
        {
            File.Open(Path.Join(folder, LockName), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return error.GetType() == typeof(IOException);
        }
    }
}
