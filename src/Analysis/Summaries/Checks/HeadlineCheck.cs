using System.Runtime.InteropServices;
using Empalign.Analysis.Models;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Statistics;
using MathNet.Numerics.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>The kinds of number that a study is summed up in.</summary>
internal enum HeadlineNumber
{
    Accuracy,
    Reliability,
    ModelTest,
}

/// <summary>One headline number, with and without some perceivers. That of a model's test is the p of <c>Term</c>.</summary>
internal sealed record Shift(HeadlineNumber Number, Measure Measure, string Term, double With, double Without);

/// <summary>
/// Doubts the headline's numbers: a reliability that is poor, and any number that rests on one person, or on a few who are far from the rest.
/// </summary>
/// <param name="scores">The headline setting's Fisher z and, if it gives timing, its own lags.</param>
/// <param name="formula">The study's model, if it has one.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class HeadlineCheck(ScoreTable scores, Formula? formula, CancellationToken cancellation)
{
    private const double PoorReliability = 0.5;

    // Changes of r or of a reliability. In a small sample everyone makes large ones, and only an outlier is worth naming.
    private const double ShiftByOutlier = 0.05;
    private const double ShiftByAnyone = 0.2;
    private const int FewestToNameAnyone = 10;
    private const int FewestToNameOutlier = 4;

    // With fewer raters, a stimulus's mean says as much of them as of it.
    private const int FewestToJudgeStimulus = 3;

    // A negative accuracy this far below the median person's stands out in a sample of any size.
    private const double OpposedGapZ = 1;

    private const double SdInMedianDeviations = 1.4826;

    // An outlier is this many standard deviations out. Few people tell those badly, so a margin is added, divided by their number.
    private const double OutlierSds = 4;
    private const double SmallSampleMarginSds = 8;

    // Someone with less of a sum of squares cannot shift a number by enough, so a large study fits nothing again.
    private const double LeastShareOfSquares = 0.05;
    private const int MostSuspects = 4;

    /// <param name="rows">Those of every setting.</param>
    public IEnumerable<SummaryNotice> OfReliability(IEnumerable<ReliabilityRow> rows) =>
        from outcome in scores.Outcomes
        join row in rows on (outcome.Measure, outcome.Setting.Method, outcome.Setting.NuSeconds) equals (row.Measure, row.Method, row.NuSeconds)
        where row.Reliability < PoorReliability
        select new SummaryNotice.LowReliability(row);

    public IEnumerable<SummaryNotice> OfInfluence()
    {
        var found = scores.Outcomes.SelectMany(ShiftsOf).GroupBy(moved => string.Join('\0', moved.Perceivers)).ToList();
        var meanZ = found.Count > 0 ? MeansByPerceiver(scores.Outcomes[0]) : [];
        return
            from moves in found
            let perceivers = moves.First().Perceivers
            select new SummaryNotice.Influence(
                perceivers, scores.Outcomes[0].Setting, [.. moves.Select(moved => moved.Shift)], perceivers.FindAll(name => meanZ[name] < 0));
    }

    private IEnumerable<(List<string> Perceivers, Shift Shift)> ShiftsOf(Outcome outcome)
    {
        var all = Suspects(Deviations(outcome)).ToList();
        var with = all.Count > 0 ? NumbersOf(outcome, withModel: all[0].AreOutliers) : [];
        foreach (var (suspects, areOutliers) in all)
        {
            var absent = suspects.ToHashSet();
            var others = outcome with { Values = [.. outcome.Values.Select((value, i) => absent.Contains(scores.Keys[i].Perceiver) ? double.NaN : value)] };

            // Near p = .05 anyone decides a test, so only outliers are tried in the model.
            foreach (var ((number, term), without) in NumbersOf(others, withModel: areOutliers))
            {
                if (with.TryGetValue((number, term), out var value) && Matters(number, value, without, areOutliers))
                {
                    yield return (suspects, new Shift(number, outcome.Measure, term, value, without));
                }
            }
        }
    }

    private static bool Matters(HeadlineNumber number, double with, double without, bool byOutliers) => number == HeadlineNumber.ModelTest
        ? (with < Significance.Level) != (without < Significance.Level)
        : Math.Abs(with - without) >= (byOutliers ? ShiftByOutlier : ShiftByAnyone);

    /// <summary>The outliers on one side go together, since each would hide what the others do. Then come those who weigh most, one at a time.</summary>
    private static IEnumerable<(List<string> Perceivers, bool AreOutliers)> Suspects(List<Person> people)
    {
        var outliers =
            from person in people
            where person.OutlyingSide != 0
            group person by person.OutlyingSide into side
            where side.Sum(person => person.Share) >= LeastShareOfSquares
            select (side.Select(person => person.Name).Order(NameOrder.Instance).ToList(), true);
        var heavy =
            from person in people
            where person.OutlyingSide == 0 && people.Count >= FewestToNameAnyone && person.Share >= LeastShareOfSquares
            orderby person.Share descending
            select (new List<string> { person.Name }, false);
        return outliers.Concat(heavy.Take(MostSuspects));
    }

    private Dictionary<(HeadlineNumber Number, string Term), double> NumbersOf(Outcome outcome, bool withModel)
    {
        var table = scores with { Outcomes = [outcome] };
        List<(HeadlineNumber Number, string Term, double? Value)> numbers = [];
        if (outcome.Measure == Measure.FisherZ)
        {
            numbers.Add((HeadlineNumber.Accuracy, "", Math.Tanh(MeansByPerceiver(outcome).Values.Average())));
        }

        numbers.Add((HeadlineNumber.Reliability, "", Reliabilities.Of(table, cancellation)[0].Reliability));
        if (outcome.Measure == Measure.FisherZ && withModel && formula is not null)
        {
            numbers.AddRange(ModelStatistics.Fit(formula, table, cancellation)[0].Tests().Select(test => (HeadlineNumber.ModelTest, test.Term, test.P)));
        }

        return numbers.Where(entry => entry.Value is not null).ToDictionary(entry => (entry.Number, entry.Term), entry => entry.Value.GetValueOrDefault());
    }

    /// <summary>As in perceiver_scores.csv: over the stimuli, of the mean over sessions.</summary>
    private Dictionary<string, double> MeansByPerceiver(Outcome outcome) => scores.Keys.Zip(outcome.Values)
        .Where(rating => !double.IsNaN(rating.Second))
        .GroupBy(rating => rating.First.Perceiver)
        .ToDictionary(own => own.Key, own => own.GroupBy(rating => rating.First.Stimulus, rating => rating.Second).Average(sessions => sessions.Average()));

    /// <summary>How far each person's scores lie from their stimuli's means or, as where each rates only their partner, from the study's.</summary>
    private List<Person> Deviations(Outcome outcome)
    {
        var overall = Moments.Of(outcome.Values).Mean ?? 0;
        var raterCounts = scores.Keys.Where((_, i) => !IsAnotherSession(i)).CountBy(key => key.Stimulus).ToDictionary();
        var expected = MomentsBy(key => key.Stimulus, i => outcome.Values[i])
            .ToDictionary(stimulus => stimulus.Key, stimulus => raterCounts[stimulus.Key] < FewestToJudgeStimulus ? overall : stimulus.Value.Mean ?? 0);
        var people = MomentsBy(key => key.Perceiver, i => outcome.Values[i] - expected[scores.Keys[i].Stimulus])
            .Where(person => person.Value.Count > 0)
            .Select(person => (Name: person.Key, Mean: person.Value.Mean.GetValueOrDefault(), Scatter: Math.Pow(person.Value.Sd ?? 0, 2)))
            .ToList();
        var centre = people.Select(person => person.Mean).Median();
        var sd = SdInMedianDeviations * people.Select(person => Math.Abs(person.Mean - centre)).Median();
        var reach = people.Count < FewestToNameOutlier ? double.PositiveInfinity : (OutlierSds + (SmallSampleMarginSds / people.Count)) * sd;
        bool IsOpposed(double deviation) => outcome.Measure == Measure.FisherZ && overall + deviation < 0 && centre - deviation >= OpposedGapZ;
        var between = people.Sum(person => person.Mean * person.Mean) + double.Epsilon;
        var within = people.Sum(person => person.Scatter) + double.Epsilon;
        return people.ConvertAll(person => new Person(
            person.Name,
            Share: Math.Max(person.Mean * person.Mean / between, person.Scatter / within),
            OutlyingSide: Math.Abs(person.Mean - centre) > reach || IsOpposed(person.Mean) ? Math.Sign(person.Mean - centre) : 0));
    }

    private bool IsAnotherSession(int i) => i > 0 && scores.Keys[i - 1] with { Session = scores.Keys[i].Session } == scores.Keys[i];

    private Dictionary<string, Moments> MomentsBy(Func<RatingKey, string> nameOf, Func<int, double> valueOf)
    {
        Dictionary<string, Moments> moments = [];
        for (var i = 0; i < scores.Keys.Count; i++)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(moments, nameOf(scores.Keys[i]), out _).Add(valueOf(i));
        }

        return moments;
    }

    /// <param name="Name">The perceiver's.</param>
    /// <param name="Share">Theirs of the sum of squares between people, or of that within them, whichever is more.</param>
    /// <param name="OutlyingSide">−1 far below the others, 1 far above them, and 0 among them.</param>
    private readonly record struct Person(string Name, double Share, int OutlyingSide);
}
