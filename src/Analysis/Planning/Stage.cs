namespace Empalign.Analysis.Planning;

/// <summary>Streams the result of every job in a range, in order.</summary>
internal delegate IEnumerable<JobResult> JobReader(JobRange jobs);

/// <summary>Makes a stage's input from the results of the stage before it.</summary>
internal delegate StageInput StagePreparation(JobReader read, CancellationToken cancellation);

/// <summary>A run of jobs that can be computed in any order. A stage begins when every job before it is committed.</summary>
/// <param name="Stimuli">At least one, with consecutive jobs.</param>
/// <param name="Prepare">Null when the jobs need only the study.</param>
internal sealed record Stage(IReadOnlyList<PlannedStimulus> Stimuli, StagePreparation? Prepare = null)
{
    public JobRange Jobs => JobRange.Between(Stimuli[0].Jobs.First, Stimuli[^1].Jobs.End);
}

/// <summary>What the aggregator makes of one stage for the next. It is stored before it is used, so a resumed run works from the same numbers.</summary>
/// <param name="ByStimulus">Under the first job of each of the stage's stimuli, equally many numbers for each of its pairs.</param>
/// <param name="Findings">What the tables need of the preparation, and workers do not.</param>
internal sealed record StageInput(IReadOnlyDictionary<long, float[]> ByStimulus, double[] Findings);
