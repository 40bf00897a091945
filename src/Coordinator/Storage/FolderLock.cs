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
    private FolderClaim? _claim;
    private IDisposable? _tables;

    private FolderLock(string folder) => _folder = folder;

    /// <summary>False where the lock is granted twice even within this process.</summary>
    public bool Works => RunLock(_folder).IsHeld;

    public bool IsLost => _claim is { IsLost: true };

    /// <exception cref="RefusalException">The folder cannot be made, or another run has it.</exception>
    public static FolderLock Take(string folder)
    {
        var held = new FolderLock(folder);
        try
        {
            held._run = RunLock(folder).Take();
            held._claim = FolderClaim.Stake(folder, held.Works);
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

    public void LookAtClaim() => _claim?.Look();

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
        _claim?.Dispose();
        _run?.Dispose();
    }

    private static LockFile RunLock(string folder) => new(folder, "run.lock");

    private static LockFile TablesLock(string folder) => new(folder, "tables.lock");
}
