using System.Text.Json;
using System.Text.Json.Serialization;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;

namespace Empalign.Coordinator.Storage;

/// <summary>The part of a run's definition that is not ratings.</summary>
internal sealed record StoredOptions(bool Consensus, AnalysisOptions Analysis, SimulationOptions? Simulation)
{
    public static string JsonOf(RunDefinition definition) =>
        JsonSerializer.Serialize(new StoredOptions(definition.Study.Consensus, definition.Analysis, definition.Simulation), StoredJson.Default.StoredOptions);
}

/// <summary>The records that run.db keeps as JSON. Their property names are part of its format.</summary>
[JsonSourceGenerationOptions(UseStringEnumConverter = true, GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(StoredOptions))]
[JsonSerializable(typeof(RunNotes))]
[JsonSerializable(typeof(RunProgress))]
internal sealed partial class StoredJson : JsonSerializerContext;

/// <summary>How a run stands.</summary>
/// <param name="Done">Jobs committed, failed ones included.</param>
/// <param name="Retries">Batches sent again since the coordinator started.</param>
/// <param name="JobsPerSecond">Over the last half minute.</param>
/// <param name="Workers">Those now enlisted.</param>
internal sealed record RunProgress(long Done, long Total, long Retries, double JobsPerSecond, IReadOnlyList<WorkerProgress> Workers, long Failed = 0);

internal sealed record WorkerProgress(string Name, int Threads, long JobsDone, double JobsPerSecond, DateTimeOffset LastContact);
