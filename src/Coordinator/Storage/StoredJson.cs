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
