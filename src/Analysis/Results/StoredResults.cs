using Empalign.Analysis.Planning;

namespace Empalign.Analysis.Results;

/// <summary>The ways to read a finished run's store.</summary>
/// <param name="Jobs">Reads results.</param>
/// <param name="FindingsOf">Reads what the aggregator found in preparing a stage.</param>
internal sealed record StoredResults(JobReader Jobs, Func<Stage, double[]?> FindingsOf);
