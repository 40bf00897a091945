using Empalign.Analysis.Models;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;

namespace Empalign.Analysis.Summaries;

/// <summary>
/// Every table of a finished study, as data. The large tables are streamed: each enumeration reads the results again, and keeps few of them.
/// Like the results that it reads, it is not thread-safe.
/// </summary>
internal sealed class StudyAnalysis(RunResults run, TableOptions options)
{
    public RunResults Run => run;

    public TableOptions Options => options;

    /// <summary>In name order; empty in a study without sessions.</summary>
    public IReadOnlyList<string> Sessions { get; } = PerceiverSessions.NamesIn(run);

    public double BinSeconds => options.BinSeconds ?? Bins.DefaultSeconds;

    public TableShape Shape => new()
    {
        Settings = run.Stimuli.Count > 0 ? run.Stimuli[0].Settings : [],
        Sessions = Sessions,
        HasSurrogates = run.Analysis.HasSurrogates(),
        HasTiming = run.Timing is not null,
        HasCovariates = options.Covariates is not null,
        HasGroups = options.Groups is not null,
        HasModel = options.Model is not null,
        WantsCurves = options.Curves,
    };

    public IEnumerable<AlignmentRow> Alignments(CancellationToken cancellation = default) =>
        from stimulus in run.Stimuli
        from pair in stimulus.Pairs(cancellation)
        from setting in Enumerable.Range(0, pair.Settings.Count)
        select AlignmentScores.Of(stimulus, pair, setting);

    public IEnumerable<ExclusionRow> Exclusions(CancellationToken cancellation = default)
    {
        HashSet<string> analysed = [];
        foreach (var stimulus in run.Stimuli)
        {
            foreach (var pair in stimulus.Pairs(cancellation))
            {
                analysed.UnionWith(pair.IsAnalysed() ? [pair.Key.Perceiver] : []);
                foreach (var row in ExclusionReasons.Of(stimulus, pair))
                {
                    yield return row;
                }
            }
        }

        foreach (var row in ExclusionReasons.Of(new CovariateScreen(options.Covariates ?? [], [.. analysed.Order(NameOrder.Instance)])))
        {
            yield return row;
        }
    }

    public IEnumerable<PerceiverScoreRow> PerceiverScores(CancellationToken cancellation = default)
    {
        var rows = PerceiverResults.ReadBlocks(run.Stimuli, cancellation)
            .SelectMany(block => block)
            .Select(perceiver => PerceiverMeans.Of(perceiver, run.Stimuli[0].Settings, Sessions.Count));
        return run.Timing is { } timing ? PerceiverLags.AddedTo(rows, timing) : rows;
    }

    /// <summary>Empty without `bayes`.</summary>
    public IEnumerable<PerceiverTimingRow> PerceiverTiming() => run.Timing is { } timing ? PerceiverLags.Rows(timing) : [];

    public IEnumerable<RaterRow> Raters(CancellationToken cancellation = default) =>
        run.Stimuli.SelectMany(stimulus => RaterScores.Of(run, stimulus, BinSeconds, cancellation));

    /// <summary>The rows of curves.csv, whether or not the options ask for that file.</summary>
    public IEnumerable<CurveRow> Curves(CancellationToken cancellation = default) => AlignedCurves.Of(run, cancellation);

    /// <summary>Empty without groups of stimuli.</summary>
    public IEnumerable<MixedModelRow> MixedModels(CancellationToken cancellation = default) => Fits(cancellation).Select(fit => fit.Row);

    /// <summary>Empty without groups of stimuli.</summary>
    public IEnumerable<MixedBlupRow> MixedBlups(CancellationToken cancellation = default) => Fits(cancellation).SelectMany(fit => fit.Blups());

    /// <summary>Computes the small tables, the counts and the notices. It reads the results twice, and once more for mixed models.</summary>
    /// <param name="sinks">Takes the large tables' rows on the way, for a caller who would otherwise read the results again.</param>
    /// <param name="scratch">Seekable working space for the mixed models, which need 56 bytes a fit. Without it they use memory.</param>
    /// <param name="cancellation">Stops the work.</param>
    public StudyStatistics Summarise(RowSinks? sinks = null, Stream? scratch = null, CancellationToken cancellation = default)
    {
        // The raters' rows read no result, so they are made meanwhile.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var raters = Task.Run(() => sinks?.Raters is { } sink ? TallyRaters(sink, stop.Token) : new ActivityTally(), stop.Token);
        try
        {
            var statistics = SummariseResults(sinks ?? new RowSinks(), scratch, cancellation);
            var activity = raters.GetAwaiter().GetResult();
            return statistics with { Listed = [.. statistics.Listed.Select(one => one with { Activity = activity.Of(one.Perceiver, one.Session) })] };
        }
        finally
        {
            // The sink may be closed once this returns.
            stop.Cancel();
            Task.WaitAny([raters], CancellationToken.None);
        }
    }

    private ActivityTally TallyRaters(Action<RaterRow> sink, CancellationToken cancellation)
    {
        var tally = new ActivityTally();
        foreach (var stimulus in run.Stimuli)
        {
            tally.Add(stimulus, RaterScores.Of(run, stimulus, BinSeconds, cancellation), sink);
        }

        return tally;
    }

    private StudyStatistics SummariseResults(RowSinks sinks, Stream? scratch, CancellationToken cancellation)
    {
        var settings = run.Analysis.Settings();
        var listing = new PerceiverListing(settings, run.Timing);
        var overall = Array.ConvertAll(settings, _ => new MeanAccuracy());
        var perceiverCount = 0;
        List<string> analysed = [];
        foreach (var row in PerceiverScores(cancellation))
        {
            sinks.PerceiverScores?.Invoke(row);
            listing.Add(row);
            for (var s = 0; s < overall.Length; s++)
            {
                overall[s].Add(row.Scores[s].FisherZ ?? double.NaN, row.Scores[s].ExcessZ ?? double.NaN);
            }

            perceiverCount++;
            if (row.StimulusCount > 0)
            {
                analysed.Add(row.Perceiver);
            }
        }

        var predictors = options is { Model: null, Levels: null } ? null : new PredictorCatalog(options, Sessions);
        var statistics = new StudyStatistics
        {
            PerceiverCount = perceiverCount,
            Listed = listing.Listed(),
            ListableCount = listing.Count,
            Overall = overall,
            Sessions = predictors?.OrderedSessions() ?? Sessions,
            PairCount = run.Stimuli.Sum(stimulus => (long)stimulus.Keys.Count),
        };
        var covariates = new CovariateScreen(options.Covariates ?? [], analysed);
        var checks = Checks();
        var scores = new ScorePass(run);
        var byStimulus = new StimulusPass(run, statistics, covariates, [.. checks, scores], sinks, BinSeconds);
        byStimulus.Run(cancellation);
        var formula = options.Model is { } text ? FormulaParser.Parse(text, predictors!) : null;
        var model = formula is null ? null : scores.Model(formula, cancellation);
        var reliability = scores.Reliability(cancellation);
        var mixedModels = options.Groups is null ? null : new MixedModelStatistics(Groups(), sinks, scratch ?? new MemoryStream(), cancellation);
        List<TimingSummary> timing = [.. run.Timing?.ByNu.Select(lags => TimingSummary.Of(run.Timing, lags)) ?? []];

        // Where nobody can be seen to follow, the lags have a warning of their own.
        var headline = settings[Headline.Among(settings)];
        var hasLags = timing.Exists(atNu => atNu.NuSeconds == headline.NuSeconds && atNu.FollowingCount > 0);
        var headlineCheck = new HeadlineCheck(scores.TableOf(headline, hasLags), formula, cancellation);
        return statistics with
        {
            AnalysedPairCount = byStimulus.Exclusions.AnalysedPairCount,
            Exclusions = byStimulus.Exclusions.Totals,
            MixedModels = mixedModels,
            Timing = timing,
            Reliability = reliability,
            Model = model,
            Refitted = run.Analysis.Smoothing.Refits ? byStimulus.Swinging : [],
            Notices =
            [
                .. covariates.Notices,
                .. StimulusGroup.Notices([.. run.Stimuli.Select(stimulus => stimulus.Name)], options.Groups),
                .. MethodComparisons.Notices(run.Analysis),
                .. checks.SelectMany(check => check.Notices()),
                .. StimulusSetCheck.Notices(run, perceiverCount, statistics.Summaries),
                .. SplineNotices(byStimulus.Swinging),
                .. TimingSummary.UnsettledNotices(run.Timing?.ByNu ?? [], cancellation),
                .. TimingSummary.Notices(timing),
                .. headlineCheck.OfInfluence(),
                .. (model?.Doubts ?? []).Where(doubt => doubt.Concerns(headline)).Select(doubt => new SummaryNotice.ModelInDoubt(doubt)),
                .. headlineCheck.OfReliability(reliability),
            ],
        };
    }

    private IResultCheck[] Checks() =>
    [
        new PerfectCorrelationCheck(run.Analysis.Settings().Length),
        new ConsensusCheck(run),
        new IdenticalRatingsCheck(),
        new GroupScaleCheck(Groups()),
    ];

    private SummaryNotice[] SplineNotices(List<RatingKey> swinging) =>
        swinging.Count == 0 || run.Analysis.Smoothing.Refits ? [] : [new SummaryNotice.SplinesOvershoot(swinging)];

    private List<StimulusGroup> Groups() => options.Groups is null ? [] : StimulusGroup.Of(run, options.Groups);

    private IEnumerable<PerceiverModel> Fits(CancellationToken cancellation) =>
        Groups().SelectMany(group => PerceiverModel.FitBlocks(group, cancellation)).SelectMany(block => block);
}
