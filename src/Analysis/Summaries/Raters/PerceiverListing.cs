using Empalign.Analysis.Results;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Summaries;

/// <summary>One perceiver in one session, as the report's table shows them.</summary>
internal sealed record ListedPerceiver
{
    public required string Perceiver { get; init; }

    public required string? Session { get; init; }

    /// <summary>Their place among all the study's perceivers and sessions, which is also that in <see cref="StudyTiming.Raters"/>.</summary>
    public required int Place { get; init; }

    public required int RatedCount { get; init; }

    public required int UsableCount { get; init; }

    /// <summary>Their r of perceiver_scores.csv under each setting, or NaN.</summary>
    public required double[] R { get; init; }

    public Activity Activity { get; init; }
}

/// <summary>Keeps all of a study's perceivers or, of very many, an even spread in which the doubtful ones have up to half of the room.</summary>
internal sealed class PerceiverListing(IReadOnlyList<AlignmentSetting> settings, StudyTiming? timing)
{
    private const int MostListed = 2_000;

    private readonly int _headline = Headline.Among(settings);
    private readonly EvenSample<ListedPerceiver> _doubtful = new();
    private readonly EvenSample<ListedPerceiver> _others = new();

    /// <summary>A perceiver counts once for each of their sessions.</summary>
    public int Count { get; private set; }

    /// <summary>In the order of the output.</summary>
    public List<ListedPerceiver> Listed() => [.. _doubtful.Kept.Concat(_others.Kept).OrderBy(listed => listed.Place)];

    public void Add(PerceiverScoreRow row)
    {
        if (row.Sessions.Count == 0)
        {
            Add(row.Perceiver, null, row.RatedCount, row.StimulusCount, row.Scores);
            return;
        }

        foreach (var session in row.Sessions)
        {
            Add(row.Perceiver, session.Session, session.RatedCount, session.StimulusCount, session.Scores);
        }
    }

    private void Add(string perceiver, string? session, int rated, int usable, IReadOnlyList<PerceiverScore> scores)
    {
        var place = Count++;
        var isLagInDoubt = timing is not null && timing.ByNu[^1].Lags[place].Doubt != LagDoubt.None;
        var sample = usable < rated || scores[_headline].R < 0 || isLagInDoubt ? _doubtful : _others;
        if (!sample.TakesNext())
        {
            return;
        }

        sample.Kept.Add(new ListedPerceiver
        {
            Perceiver = perceiver,
            Session = session,
            Place = place,
            RatedCount = rated,
            UsableCount = usable,
            R = [.. scores.Select(score => score.R ?? double.NaN)],
        });
        if (_doubtful.Kept.Count + _others.Kept.Count > MostListed)
        {
            (_doubtful.Kept.Count > _others.Kept.Count ? _doubtful : _others).Halve();
        }
    }
}
