using Empalign.Analysis.Planning;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Results;

/// <summary>One stimulus, or one under one condition, with the jobs that score it gathered from all the stages.</summary>
internal sealed class ScoredStimulus
{
    private readonly PlannedStimulus[] _shares;

    // For each setting, its share and its place among that share's settings.
    private readonly (int Share, int Setting)[] _places;

    private ScoredStimulus(PlannedStimulus[] shares, Dictionary<AlignmentSetting, int> order)
    {
        _shares = shares;
        _places =
        [
            .. shares
                .SelectMany((share, s) => share.Work.Settings.Select((_, setting) => (Share: s, Setting: setting)))
                .OrderBy(place => order[shares[place.Share].Work.Settings[place.Setting]]),
        ];
        Settings = Array.ConvertAll(_places, place => shares[place.Share].Work.Settings[place.Setting]);
    }

    /// <summary>Its name, target and ratings, which are the same in every stage.</summary>
    public PlannedStimulus Planned => _shares[0];

    /// <summary>In the order of the output.</summary>
    public AlignmentSetting[] Settings { get; }

    /// <summary>In the order of the output.</summary>
    public static List<ScoredStimulus> AllOf(RunPlan plan)
    {
        var order = plan.Definition.Analysis.Settings().Index().ToDictionary(setting => setting.Item, setting => setting.Index);
        return
        [
            .. plan.Stimuli
                .Where(stimulus => stimulus.Work.Kind != JobKind.Profile)
                .GroupBy(stimulus => (stimulus.Condition, stimulus.Replicate, stimulus.Name))
                .Select(shares => new ScoredStimulus([.. shares], order)),
        ];
    }

    /// <summary>Streams so many pairs' results. Each is valid until the next is asked for.</summary>
    public IEnumerable<PairJobs> Read(JobReader read, int firstPair, int count)
    {
        var jobs = new PairJobs(this, Array.ConvertAll(_shares, share => new JobResult[share.Work.JobsPerPair]));
        var readers = Array.ConvertAll(_shares, share => read(share.Work.JobsOfPairs(firstPair, count)).GetEnumerator());
        try
        {
            for (var pair = firstPair; pair < firstPair + count; pair++)
            {
                for (var s = 0; s < readers.Length; s++)
                {
                    Fill(jobs.ByShare[s], readers[s], pair);
                }

                yield return jobs;
            }
        }
        finally
        {
            Array.ForEach(readers, reader => reader.Dispose());
        }
    }

    private void Fill(JobResult[] jobs, IEnumerator<JobResult> reader, int pair)
    {
        for (var i = 0; i < jobs.Length; i++)
        {
            jobs[i] = reader.MoveNext() ? reader.Current : throw new InvalidDataException($"The results of {Planned.Name} end too early.");
        }

        if (Planned.Work.Scenario is null)
        {
            Planned.Work.Rescreen(Planned.Responses[pair].Ratings, jobs);
        }
    }

    /// <summary>The results of one pair's jobs.</summary>
    internal sealed record PairJobs(ScoredStimulus Stimulus, JobResult[][] ByShare)
    {
        /// <summary>Part 0 is the real alignment, and each later part a share of its surrogates.</summary>
        public JobResult Of(int setting, int part = 0)
        {
            var (share, place) = Stimulus._places[setting];
            return ByShare[share][(part * Stimulus._shares[share].Work.Settings.Length) + place];
        }

        public SurrogatePlan SurrogatesOf(int setting) => Stimulus._shares[Stimulus._places[setting].Share].Work.Surrogates;
    }
}
