using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Tests.Summaries;

/// <summary>Builds a synthetic study rating by rating, and aligns it in memory.</summary>
internal sealed class SmallStudy
{
    private readonly Dictionary<string, Ratings> _targets = [];
    private readonly List<Response> _responses = [];

    public AnalysisOptions Options { get; init; } = new()
    {
        Methods = [AlignmentMethod.None, AlignmentMethod.Penalized],
        NuSeconds = [8],
        GridCount = 121,
        Smoothing = new Smoothing(Spline: false),
    };

    public static double Wave(double time) => 5 + (2 * Math.Sin(time / 7)) + Math.Cos(time / 3);

    /// <summary>The wave, with a disturbance of its own for each <paramref name="seed"/>.</summary>
    public static Func<double, double> Rater(int seed, double noise = 1) => time => Wave(time) + (noise * Math.Sin((time * (0.5 + (seed / 9.0))) + seed));

    public static SmallStudy Read(string perceivers, string targets = null, AnalysisOptions options = null)
    {
        static Ratings Samples(IEnumerable<CsvRow> rows) => new([.. rows.Select(row => row.Number("time"))], [.. rows.Select(row => row.Number("rating"))]);

        var study = options is null ? new SmallStudy() : new SmallStudy { Options = options };
        var byRating = CsvRow.ReadAll(TestData.Fixture(perceivers)).GroupBy(row => new RatingKey(row["perceiver"], row["stimulus"]));
        study._responses.AddRange(byRating.Select(rows => new Response(rows.Key, Samples(rows))));
        foreach (var rows in (targets is null ? [] : CsvRow.ReadAll(TestData.Fixture(targets))).GroupBy(row => row["stimulus"]))
        {
            study._targets[rows.Key] = Samples(rows);
        }

        return study;
    }

    public SmallStudy Target(string stimulus, Func<double, double> rating = null)
    {
        _targets[stimulus] = Sampled(rating ?? Wave);
        return this;
    }

    public SmallStudy Rating(string perceiver, string stimulus, Func<double, double> rating, string session = null)
    {
        _responses.Add(new Response(new RatingKey(perceiver, stimulus, session), Sampled(rating)));
        return this;
    }

    /// <summary>Adds the perceivers p<paramref name="first"/> onwards.</summary>
    public SmallStudy Raters(string stimulus, int count, int first = 1, double noise = 1, double scale = 1) =>
        Enumerable.Range(first, count).Aggregate(this, (study, p) => study.Rating($"p{p}", stimulus, time => scale * Rater(p, noise)(time)));

    /// <summary>With no target at all, the targets are the consensus.</summary>
    public RunPlan Plan()
    {
        var stimuli = _responses.OrderBy(response => response.Key.Perceiver, NameOrder.Instance)
            .ThenBy(response => response.Key.Session, NameOrder.Instance)
            .GroupBy(response => response.Key.Stimulus)
            .OrderBy(responses => responses.Key, NameOrder.Instance)
            .Select(responses => new Stimulus(responses.Key, _targets.GetValueOrDefault(responses.Key, Ratings.Empty), [.. responses]));
        return Planner.Plan(new RunDefinition(new Study([.. stimuli], Consensus: _targets.Count == 0), Options));
    }

    public StudyAnalysis Analyse(TableOptions tables = null)
    {
        tables ??= new TableOptions();
        var plan = Plan();
        return new StudyAnalysis(ResultReader.Read(plan, InMemoryRun.Of(plan), tables.ExcludeNegative), tables);
    }

    public IReadOnlyList<SummaryNotice> Notices(TableOptions tables = null) => Analyse(tables).Summarise().Notices;

    /// <summary>Whatever spoils a score may also spoil the headline's numbers, which have notices of their own.</summary>
    public TNotice OnlyNotice<TNotice>(TableOptions tables = null) =>
        Assert.IsType<TNotice>(Assert.Single(Notices(tables), notice => notice is not (SummaryNotice.Influence or SummaryNotice.LowReliability)));

    private static Ratings Sampled(Func<double, double> rating)
    {
        double[] times = [.. Enumerable.Range(0, 121).Select(time => (double)time)];
        return new Ratings(times, [.. times.Select(rating)]);
    }
}
