using Empalign.Analysis.Studies;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Tests;

/// <summary>Other people's real ratings as studies. A test that asks for one is skipped where they are absent.</summary>
internal static class RealRatings
{
    /// <summary>Nine people's ratings of their own stories, with no perceivers.</summary>
    public static Study Targets() => new([.. Read("ea-task-targets/targets.csv").Select(rows => new Stimulus(rows.Key, Samples(rows), []))], Consensus: false);

    /// <summary>A folder's perceivers.csv, against its targets.csv or the consensus.</summary>
    /// <param name="folder">Under the real data.</param>
    /// <param name="consensus">Whether it has no targets.</param>
    public static Study In(string folder, bool consensus)
    {
        var targets = consensus ? [] : Read($"{folder}/targets.csv").ToDictionary(rows => rows.Key, rows => Samples(rows));
        var stimuli = Read($"{folder}/perceivers.csv").Select(stimulus => new Stimulus(stimulus.Key, targets.GetValueOrDefault(stimulus.Key, Ratings.Empty),
        [
            .. stimulus.GroupBy(row => row["perceiver"]).OrderBy(rows => rows.Key, NameOrder.Instance)
                .Select(rows => new Response(new RatingKey(rows.Key, stimulus.Key), Samples(rows))),
        ]));
        return new Study([.. stimuli], consensus);
    }

    private static IEnumerable<IGrouping<string, CsvRow>> Read(string path) => CsvRow.ReadAll(TestData.Real(path)).GroupBy(row => row["stimulus"]);

    private static Ratings Samples(IEnumerable<CsvRow> rows) =>
        new([.. rows.Select(row => row.Number("time"))], [.. rows.Select(row => row.Number("rating"))]);
}
