using Empalign.Analysis.Methods;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Planning;

/// <summary>Everything that decides a run's results. In a simulation, the study holds targets alone.</summary>
internal sealed record RunDefinition(Study Study, AnalysisOptions Analysis, SimulationOptions? Simulation = null);

/// <summary>A run's jobs. Their ids are arithmetic on the stimuli, so the plan's size does not grow with their number.</summary>
internal sealed class RunPlan
{
    private const double BatchSeconds = 0.1;
    private const long BatchBytes = 1 << 20;
    private const int SampleBytes = 2 * sizeof(double);
    private const int ResultBytes = 120;
    private const int TallyBytes = 16;
    private const double SharingBatchSeconds = 300;
    private const long SharingBatchBytes = 8 << 20;

    private readonly long[] _firstJobs;

    public RunPlan(RunDefinition definition, IReadOnlyList<Stage> stages, IReadOnlyList<PlanNotice> notices)
    {
        (Definition, Stages, Notices) = (definition, stages, notices);
        Stimuli = [.. stages.SelectMany(stage => stage.Stimuli)];
        _firstJobs = [.. Stimuli.Select(stimulus => stimulus.Work.FirstJob)];
    }

    public RunDefinition Definition { get; }

    public IReadOnlyList<Stage> Stages { get; }

    /// <summary>Those of every stage, in the order of their jobs. Each has at least one pair.</summary>
    public IReadOnlyList<PlannedStimulus> Stimuli { get; }

    /// <summary>What was done to the targets, and options that probably do not do what the user wants on this input.</summary>
    public IReadOnlyList<PlanNotice> Notices { get; }

    public long JobCount => Stimuli.Count == 0 ? 0 : Stimuli[^1].Jobs.End;

    public PlannedStimulus StimulusOf(long job)
    {
        var found = Array.BinarySearch(_firstJobs, job);
        return Stimuli[found >= 0 ? found : ~found - 1];
    }

    /// <summary>
    /// The batch at the start of <paramref name="jobs"/>: about 100 ms of work under a byte cap, with a pair's settings kept together.
    /// Where surrogates repeat, so are up to five minutes of the pair's jobs, since a batch aligns each distinct surrogate once.
    /// </summary>
    public JobRange FirstBatchOf(JobRange jobs)
    {
        var stimulus = StimulusOf(jobs.First);
        var limit = Math.Min(jobs.End, stimulus.Jobs.End);
        var (end, seconds, bytes) = (jobs.First, 0.0, 0L);
        foreach (var part in Parts(stimulus, JobRange.Between(jobs.First, limit)))
        {
            var (mostSeconds, mostBytes) = part.SharesWork ? (SharingBatchSeconds, SharingBatchBytes) : (BatchSeconds, BatchBytes);
            if (end > jobs.First && (seconds + part.Seconds > mostSeconds || bytes + part.Bytes > mostBytes))
            {
                break;
            }

            (end, seconds, bytes) = (part.End, seconds + part.Seconds, bytes + part.Bytes);
        }

        return JobRange.Between(jobs.First, end);
    }

    /// <summary>Roughly how long one core takes over a batch.</summary>
    public TimeSpan Estimate(JobRange batch) => TimeSpan.FromSeconds(Parts(StimulusOf(batch.First), batch).Sum(part => part.Seconds));

    /// <param name="jobs">Some of one stimulus's jobs.</param>
    /// <param name="input">That of their stage, if it has one.</param>
    public Batch BatchOf(JobRange jobs, StageInput? input = null)
    {
        var stimulus = StimulusOf(jobs.First);
        var firstPair = stimulus.Work.Locate(jobs.First).Pair;
        var pairCount = stimulus.Work.Locate(jobs.End - 1).Pair - firstPair + 1;
        var numbers = input?.ByStimulus[stimulus.Jobs.First] ?? [];
        var perPair = numbers.Length / stimulus.PairCount;
        return new Batch(
            jobs,
            stimulus.Work,
            stimulus.Work.Scenario is null ? [.. Enumerable.Range(firstPair, pairCount).Select(stimulus.RatingsOf)] : [],
            [.. numbers.AsSpan(firstPair * perPair, pairCount * perPair)]);
    }

    /// <summary>For a job of surrogates, the job that aligns the real curve. Any other job is its own.</summary>
    public long AlignmentJobOf(long job)
    {
        var work = StimulusOf(job).Work;
        return job - ((long)work.Locate(job).Part * work.Settings.Length);
    }

    /// <summary>The job in a user's words.</summary>
    public string Describe(long job)
    {
        var stimulus = StimulusOf(job);
        var (pair, part, index) = stimulus.Work.Locate(job);
        var setting = stimulus.Work.Settings[index];
        var key = stimulus.Work.Scenario is null ? stimulus.Responses[pair].Key : new RatingKey($"{pair + 1} of {stimulus.Condition}", stimulus.Name);
        var session = key.Session is null ? "" : $", session {key.Session}";
        return $"perceiver {key.Perceiver}, stimulus {key.Stimulus}{session}, method {setting.Method.Name()}"
            + (setting.NuSeconds is { } nu ? $", nu {nu}" : "")
            + (part > 0 ? ", surrogates" : "")
            + (stimulus.Work.Kind == JobKind.Profile ? ", first stage" : "");
    }

    private static IEnumerable<(long End, double Seconds, long Bytes, bool SharesWork)> Parts(PlannedStimulus stimulus, JobRange jobs)
    {
        var work = stimulus.Work;
        var grid = work.Target.Grid;
        var alignSeconds = Effort.AlignSeconds(grid, work.Settings);
        var repeats = work.Surrogates.RepeatsOn(grid);
        var surrogatesLeft = 0;
        for (var job = jobs.First; job < jobs.End;)
        {
            var (pair, part, setting) = work.Locate(job);
            var beginsPair = part == 0 || job == jobs.First;
            var samples = beginsPair && work.Scenario is null ? stimulus.Responses[pair].Ratings.Count : 0;
            var smoothSeconds = beginsPair ? Effort.SmoothSeconds(samples) : 0;

            // A batch aligns no more of a pair's surrogates than there are distinct ones.
            surrogatesLeft = beginsPair ? Math.Min(work.Surrogates.Count, SurrogatePlan.DistinctOn(grid)) : surrogatesLeft;
            var surrogates = part == 0 ? 0 : Math.Min(surrogatesLeft, work.Surrogates.PerJob);
            surrogatesLeft -= surrogates;

            var curves = surrogates + (beginsPair ? 1 : 0);
            var drawSeconds = part == 0 ? 0 : Effort.DrawSeconds(work.Surrogates.PerJob, work.Settings.Length);
            var resultBytes = (long)work.Settings.Length * (part == 0 ? ResultBytes + (grid?.Count ?? 0) : TallyBytes);
            job = Math.Min(jobs.End, job - setting + work.Settings.Length);
            yield return (job, smoothSeconds + (curves * alignSeconds) + drawSeconds, ((long)samples * SampleBytes) + resultBytes, repeats && part > 0);
        }
    }
}
