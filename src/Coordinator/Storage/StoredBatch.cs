using Empalign.Analysis.Planning;

namespace Empalign.Coordinator.Storage;

/// <summary>A row of run.db's results table. A failed job always has a row to itself.</summary>
internal sealed record StoredBatch(JobRange Jobs, byte[] Results, bool Failed = false);
