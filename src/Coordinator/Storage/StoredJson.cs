using System.Text.Json;
using System.Text.Json.Serialization;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Protocol;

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

/// <summary>What run.db keeps beside the definition. None of it changes a job's result, so a resumed run may change it.</summary>
/// <param name="Tables">The options of the tables.</param>
/// <param name="InputFlags">The flags that said how to read the ratings.</param>
/// <param name="Sources">What was read.</param>
internal sealed record RunNotes(TableOptions Tables, IReadOnlyDictionary<string, string> InputFlags, IReadOnlyList<InputSource> Sources)
{
    /// <summary>The kind of the source that holds the targets and the perceivers.</summary>
    public const string Ratings = "ratings";

    public const string Stimuli = "stimuli";

    /// <summary>Whether the program made up the ratings or, in a simulation, the targets. Format 1 does not say.</summary>
    public bool? Synthetic { get; init; }

    [JsonIgnore]
    public IEnumerable<Warning> Warnings => Sources.SelectMany(source => source.Ranked);

    public static RunNotes OfRatings(IReadOnlyDictionary<string, string> inputFlags, IReadOnlyList<InputFile> files, IReadOnlyList<Warning> warnings) =>
        new(new TableOptions(), inputFlags, [InputSource.Of(Ratings, files, warnings)]);

    /// <summary>These notes, with <paramref name="source"/> in place of any other of its kind.</summary>
    public RunNotes With(InputSource source) => this with { Sources = [.. Sources.Where(other => other.Kind != source.Kind), source] };
}

/// <summary>The files of one kind (ratings, covariates or stimuli), and the warnings that reading them gave.</summary>
internal sealed record InputSource(string Kind, IReadOnlyList<InputFile> Files, IReadOnlyList<string> Warnings)
{
    /// <summary>One for each warning. Runs of 0.2.0 and before have none.</summary>
    public IReadOnlyList<Severity>? Severities { get; init; }

    [JsonIgnore]
    public IEnumerable<Warning> Ranked => Warnings.Select((text, i) => new Warning(Severities?[i] ?? Severity.Distortion, text));

    public static InputSource Of(string kind, IReadOnlyList<InputFile> files, IReadOnlyList<Warning> warnings) =>
        new(kind, files, [.. warnings.Select(warning => warning.Text)]) { Severities = [.. warnings.Select(warning => warning.Severity)] };
}
