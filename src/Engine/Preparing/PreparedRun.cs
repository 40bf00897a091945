using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;
using Empalign.Report.Wording;

namespace Empalign.Engine.Preparing;

/// <summary>A run whose input is read and whose jobs are planned.</summary>
internal sealed record PreparedRun(RunPlan Plan, RunNotes Notes)
{
    /// <summary>All that is known before any aligning.</summary>
    public IReadOnlyList<RunMessage> Messages => [.. RunMessage.Warnings(Notes.Warnings.Concat(Plan.Warnings())), .. Plan.Notes().Select(RunMessage.Note)];

    /// <exception cref="RefusalException">The run is beyond a limit, or has nothing to compute.</exception>
    public static PreparedRun Of(RunDefinition definition, RunNotes notes)
    {
        try
        {
            return new PreparedRun(Planner.Plan(definition), notes);
        }
        catch (PlanRefusedException refusal)
        {
            throw new RefusalException(refusal.Notice.Text(), refusal);
        }
    }

    public void Tell(IProgress<RunMessage>? listener)
    {
        foreach (var (kind, text) in Messages)
        {
            listener?.Report(new RunMessage(kind, text));
        }
    }
}
