using Empalign.Analysis.Studies;

namespace Empalign.Coordinator.Storage;

/// <summary>
/// Admits one writer to an output folder. run.lock is for the whole folder, and tables.lock for the tables, which a run lends out while it computes.
/// Some network drives grant every lock, or keep them apart for each machine, so a <see cref="FolderClaim"/> stands behind them.
/// </summary>
internal sealed class FolderLock : IDisposable
{
    private const string RunLockName = "run.lock";
    private const string TablesLockName = "tables.lock";

    // `status` holds a lock for an instant to see whether anyone else does, and Windows denies access to one that is being deleted.
    private const int Attempts = 5;
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromMilliseconds(40);

    private FileStream? _run;
    private FileStream? _tables;

    private FolderLock(string folder) => Folder = folder;

    public string Folder { get; }

    /// <summary>False where the lock is granted twice even within this process.</summary>
    public bool Works => IsHeld(Folder, RunLockName);

    /// <summary>Null for one who has only borrowed the tables.</summary>
    public FolderClaim? Claim { get; private set; }

    /// <exception cref="RefusalException">The folder cannot be made, or another run has it.</exception>
    public static FolderLock Take(string folder)
    {
        var held = new FolderLock(folder);
        var taken = new RefusalException($"Another empalign is already running in {folder}. Watch it with `empalign status`, or choose another --out.");
        try
        {
            held._run = TryHold(folder, RunLockName) ?? throw taken;
            held.Claim = FolderClaim.Take(folder, held.Works);
            held._tables = TryHold(folder, TablesLockName) ?? throw taken;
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
        IsHeld(folder, RunLockName) && TryHold(folder, TablesLockName) is { } tables ? new FolderLock(folder) { _tables = tables } : null;

    public static bool IsTaken(string folder) => IsHeld(folder, RunLockName) || FolderClaim.SeemsLive(folder);

    /// <summary>Lets `report` write the tables from the copy that a retry keeps.</summary>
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
            _tables ??= TryHold(Folder, TablesLockName);
            return _tables is not null;
        }
        catch (RefusalException error)
        {
            // Once a run has computed, this is a failure of the disk, and no longer bad usage.
            throw new IOException(error.Message, error);
        }
    }

    /// <exception cref="IOException">Another process had taken the folder at the claim's last look.</exception>
    public void ThrowIfLost()
    {
        if (Claim is { IsLost: true })
        {
            throw new IOException($"Another empalign took over {Folder} while this one was suspended, or run.owner was removed there, so this one stops.");
        }
    }

    public void Dispose()
    {
        _tables?.Dispose();
        Claim?.Dispose();
        _run?.Dispose();
    }

    private static bool IsHeld(string folder, string name)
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

    /// <summary>Null if another process holds the file. The system releases it however this process ends.</summary>
    /// <exception cref="RefusalException">The folder cannot be made.</exception>
    private static FileStream? TryHold(string folder, string name)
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
                wasHeld |= IsHeld(folder, name);
                Thread.Sleep(BetweenAttempts);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                var isHeld = wasHeld || IsHeld(folder, name);
                return isHeld ? null : throw new RefusalException($"The output folder '{folder}' cannot be used: {error.Message}", error);
            }
        }
    }
}
