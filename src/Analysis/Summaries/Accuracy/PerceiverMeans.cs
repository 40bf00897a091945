using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>The rows of perceiver_scores.csv: a perceiver's mean Fisher z over their stimuli, and its r, under each setting.</summary>
internal static class PerceiverMeans
{
    /// <param name="perceiver">Their results.</param>
    /// <param name="settings">The run's.</param>
    /// <param name="sessionCount">How many sessions the study has; 0 for none.</param>
    public static PerceiverScoreRow Of(PerceiverResults perceiver, IReadOnlyList<AlignmentSetting> settings, int sessionCount)
    {
        var overall = Over(perceiver.Pairs, settings);
        var sessions = sessionCount == 0 ? [] : BySession(perceiver.Pairs, settings);
        var lacksSession = sessions.Count(session => session.StimulusCount > 0) < sessionCount;
        return new PerceiverScoreRow
        {
            Perceiver = perceiver.Name,
            StimulusCount = overall.StimulusCount,
            RatedCount = overall.RatedCount,
            Scores = overall.Scores,
            Sessions = sessions,
            Note = NoteOn(overall, lacksSession),
        };
    }

    private static SessionScores[] BySession(IEnumerable<PairResult> pairs, IReadOnlyList<AlignmentSetting> settings) =>
    [
        .. from session in pairs.GroupBy(pair => pair.Key.Session ?? "").OrderBy(session => session.Key, NameOrder.Instance)
           let means = Over(session, settings)
           select new SessionScores { Session = session.Key, StimulusCount = means.StimulusCount, RatedCount = means.RatedCount, Scores = means.Scores },
    ];

    private static string? NoteOn(Means means, bool lacksSession)
    {
        const string FewerStimuli = "some scores rest on fewer stimuli: see exclusions.csv";
        const string FewerSessions = "not every session has a usable stimulus";
        return (means, lacksSession) switch
        {
            ({ StimulusCount: 0 }, _) => "no usable stimulus",
            ({ SomeRestOnFewer: true }, true) => $"{FewerStimuli}; {FewerSessions}",
            ({ SomeRestOnFewer: true }, false) => FewerStimuli,
            (_, true) => FewerSessions,
            _ => null,
        };
    }

    private static Means Over(IEnumerable<PairResult> pairs, IReadOnlyList<AlignmentSetting> settings)
    {
        var stimuli = PerceiverSessions.Of(pairs).ToList();
        var usableStimuli = stimuli.Count(sessions => sessions.Pairs.Exists(pair => pair.IsAnalysed()));
        var someRestOnFewer = false;
        var scores = new PerceiverScore[settings.Count];
        for (var s = 0; s < scores.Length; s++)
        {
            Moments z = default, excess = default;
            foreach (var sessions in stimuli)
            {
                z.Add(sessions.Mean(s, (_, result) => result.Outcome?.Measures.FisherZ));
                excess.Add(sessions.Mean(s, (_, result) => result.ExcessZ()));
            }

            someRestOnFewer |= z.Count < usableStimuli;
            scores[s] = new PerceiverScore
            {
                Method = settings[s].Method,
                NuSeconds = settings[s].NuSeconds,
                FisherZ = z.Mean,
                R = z.Mean is { } mean ? Math.Tanh(mean) : null,
                ExcessZ = excess.Mean,
            };
        }

        return new Means(stimuli.Count, usableStimuli, scores, someRestOnFewer);
    }

    private readonly record struct Means(int RatedCount, int StimulusCount, PerceiverScore[] Scores, bool SomeRestOnFewer);
}
