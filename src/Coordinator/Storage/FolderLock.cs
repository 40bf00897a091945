using Empalign.Analysis.Studies;

namespace Empalign.Coordinator.Storage;

/// <summary>
/// Admits one writer to an output folder. run.lock is for the whole folder, and tables.lock for the tables, which a run lends out while it computes.
/// Some network drives grant every lock, or keep them apart for each machine, so a <see cref="FolderClaim"/> stands behind them.
/// </summary>
internal sealed class FolderLock : IDisposable
{
    private readonly string _folder;
    private IDisposable? _run;
    private IDisposable? _tables;

    private FolderLock(string folder) => _folder = folder;

    /// <summary>False where the lock is granted twice even within this process.</summary>
    public bool Works => RunLock(_folder).IsHeld;

    /// <summary>Null for one who has only borrowed the tables.</summary>
    public FolderClaim? Claim { get; private set; }

    /// <exception cref="RefusalException">The folder cannot be made, or another run has it.</exception>
    public static FolderLock Take(string folder)
    {
        var held = new FolderLock(folder);
        try
        {
            held._run = RunLock(folder).Take();
            held.Claim = FolderClaim.Take(folder, held.Works);
            held._tables = TablesLock(folder).Take();
            return held;
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    /// <summary>The tables alone, if a run has lent them. A run whose lock cannot be seen from here would not see this one, so it lends nothing.</summary>
    public static FolderLock? TryBorrowTables(string folder) =>
        RunLock(folder).IsHeld && TablesLock(folder).TryTake() is { } tables ? new FolderLock(folder) { _tables = tables } : null;

    public static bool IsTaken(string folder) => RunLock(folder).IsHeld || FolderClaim.SeemsLive(folder);

    public void LendTables()
    {
        _tables?.Dispose();
        _tables = null;
    }

    /// <summary>False while they are borrowed. It takes a moment to say so.</summary>
    public bool TryTakeTablesBack()
    {
        try
        {
            _tables ??= TablesLock(_folder).TryTake();
            return _tables is not null;
        }
        catch (RefusalException error)
        {
            // Once a run has computed, this is a failure of the disk, and no longer bad usage.
            throw new IOException(error.Message, error);
        }
    }

    public void Dispose()
    {
        _tables?.Dispose();
        Claim?.Dispose();
        _run?.Dispose();
    }

    private static LockFile RunLock(string folder) => new(folder, "run.lock");

    private static LockFile TablesLock(string folder) => new(folder, "tables.lock");
}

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

                // Ours is always empty. A file of the user's serves as well, and stays.
                var file = new FileInfo(Path.Join(folder, name));
                var options = file is { Exists: true, Length: > 0 } ? FileOptions.None : FileOptions.DeleteOnClose;
                return new FileStream(file.FullName, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, options);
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
