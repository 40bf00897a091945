using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;
using Empalign.Input;

namespace Empalign.Engine.Preparing;

/// <summary>A simulation to run.</summary>
/// <param name="Simulation">Its design.</param>
/// <param name="Analysis">The methods to try.</param>
/// <param name="TargetsPath">The targets to simulate from, or null for synthetic ones.</param>
/// <param name="Reading">How to read them.</param>
internal sealed record SimulationRequest(SimulationOptions Simulation, AnalysisOptions Analysis, string? TargetsPath, InputOptions Reading);

/// <summary>The steps from a simulation's request to its plan.</summary>
internal static class SimulationPreparation
{
    private const int BuiltInTargets = 4;
    private const long BuiltInTargetSeed = 1;

    public static PreparedRun Prepare(SimulationRequest request)
    {
        var (simulation, analysis, path, options) = request;
        if (path is not null)
        {
            var reading = StudyPreparation.ReadRatings(new StudyRequest { Targets = RatingSource.FromPath(path), Reading = options, Analysis = analysis });
            return PreparedRun.Of(new RunDefinition(reading.Study, analysis, simulation), StudyPreparation.NotesOf(reading, new TableRequest(), options));
        }

        var builtIn = SyntheticStudy.Generate(perceiverCount: 0, BuiltInTargets, BuiltInTargetSeed).Study;
        var flags = options.ToFlags();
        var warnings = flags.Keys.Select(flag =>
            new Warning(Severity.Formality, $"--{flag} has no effect: it says how to read --targets, and the built-in targets come from no file."));
        return PreparedRun.Of(new RunDefinition(builtIn, analysis, simulation), RunNotes.OfRatings(flags, [], [.. warnings]) with { Synthetic = true });
    }
}
