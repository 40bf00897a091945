using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics.Crossed;

namespace Empalign.Analysis.Models;

/// <summary>One measure under one setting, for every rating of a study. NaN stands for a rating that is not analysed.</summary>
internal sealed record Outcome(Measure Measure, AlignmentSetting Setting, double[] Values)
{
    /// <summary>For <see cref="Measure.Lag"/>: reads what each rating says of it. Its values then only tell which are analysed.</summary>
    public IEnumerable<LagEvidence>? Evidence { get; init; }

    public double[] At(int[] ratings) => Array.ConvertAll(ratings, rating => Values[rating]);
}

/// <summary>The scores of a whole study, as the model and the reliabilities need them: 8 bytes for each outcome of each rating.</summary>
/// <param name="Keys">Whose each rating is.</param>
/// <param name="Outcomes">In the order of the output.</param>
internal sealed record ScoreTable(IReadOnlyList<RatingKey> Keys, IReadOnlyList<Outcome> Outcomes)
{
    // Each fit at once has its own work space.
    private const int MostFitsAtOnce = 4;

    /// <summary>Adds the lag that the profiles tell, for each outcome that is a pooled lag.</summary>
    /// <param name="byNu">The run's.</param>
    /// <param name="replicate">Which of a simulation's studies this is.</param>
    public ScoreTable WithProfiles(IEnumerable<RaterLags> byNu, int replicate = 0)
    {
        var ofProfiles =
            from pooled in Outcomes
            join lags in byNu on pooled.Setting.NuSeconds equals lags.NuSeconds
            where pooled.Measure == Measure.MeanLag
            select pooled with { Measure = Measure.Lag, Evidence = lags.EvidenceOf(replicate) };
        return this with { Outcomes = [.. Outcomes, .. ofProfiles] };
    }

    /// <summary>The ratings, grouped by a name in their keys.</summary>
    public Grouping Group(int[] ratings, Func<RatingKey, string?> name)
    {
        var numberOf = new Dictionary<string, int>();
        return Grouping.By(ratings.Length, row =>
        {
            var key = name(Keys[ratings[row]]) ?? "";
            return numberOf.TryGetValue(key, out var number) ? number : numberOf[key] = numberOf.Count;
        });
    }

    /// <summary>
    /// Computes something for each outcome, several at once. What <paramref name="prepare"/> makes of the analysed ratings serves
    /// every outcome that has the same ones, as all do unless a job failed.
    /// </summary>
    public TResult[] Map<TShared, TResult>(Func<int[], TShared> prepare, Func<TShared, Outcome, TResult> compute, CancellationToken cancellation)
    {
        var results = new TResult[Outcomes.Count];
        var parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Math.Min(Environment.ProcessorCount, MostFitsAtOnce) };
        List<int> waiting = [.. Enumerable.Range(0, Outcomes.Count)];
        while (waiting.Count > 0)
        {
            var first = Outcomes[waiting[0]].Values;
            var alike = waiting.FindAll(outcome => Outcomes[outcome].Values.Select(double.IsNaN).SequenceEqual(first.Select(double.IsNaN)));
            var shared = prepare([.. Enumerable.Range(0, first.Length).Where(rating => !double.IsNaN(first[rating]))]);

            // Those that read the store take turns, which also keeps only one ν's profiles in memory.
            var readsStore = alike.ToLookup(outcome => Outcomes[outcome].Evidence is not null);
            Parallel.ForEach(readsStore[false], parallel, outcome => results[outcome] = compute(shared, Outcomes[outcome]));
            foreach (var outcome in readsStore[true])
            {
                results[outcome] = compute(shared, Outcomes[outcome]);
            }

            waiting = [.. waiting.Except(alike)];
        }

        return results;
    }
}
