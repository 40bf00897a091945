using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Planning;

/// <summary>One stage's jobs for one stimulus of a study, or for one stimulus under one condition of a simulation.</summary>
internal sealed record PlannedStimulus(string Name, StimulusWork Work, int PairCount, IReadOnlyList<Response> Responses, string Condition = "")
{
    public JobRange Jobs => Work.JobsOfPairs(0, PairCount);
}
