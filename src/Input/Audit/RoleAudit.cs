using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;

namespace Empalign.Input.Audit;

/// <summary>
/// The perceivers are people, the stimuli recordings and the sessions occasions. Their names do not say otherwise, the ratings of one stimulus
/// are alike in every session, and those of different stimuli are not. Takes curves that are in seconds and sorted.
/// </summary>
internal sealed class RoleAudit(CurveSet perceivers, List<RawCurve> curves, Agreement agreement, bool hasTargets, Findings findings)
{
    private const int MostSessionWords = 4;
    private const int MostStimuliCompared = 60;

    private readonly List<List<RawCurve>> _byStimulus = [.. curves.GroupBy(curve => curve.Stimulus, (_, group) => group.ToList())];

    public static ColumnRole[] Roles { get; } = [ColumnRole.Perceiver, ColumnRole.Stimulus, ColumnRole.Session];

    /// <summary>Whether one person's curves are more alike than one stimulus's, by however little.</summary>
    public bool LeansToSwap { get; private set; }

    public void Check()
    {
        var said = Roles.ToDictionary(role => role, SaidRole);
        foreach (var role in Roles.Where(role => said[role] is { } other && other != role))
        {
            // A stimulus that a target confirms may be named after anything, and one in a study of couples after a person.
            if (role != ColumnRole.Stimulus || !(hasTargets || said[role] == said[ColumnRole.Perceiver]))
            {
                var (names, other) = (Phrase.Names(NamesOf(role), most: 4), said[role]!.Value);
                Doubt($"names of the {Word(role)}", $"the names {names} look like those of a {Word(other)}, but were read as the {Word(role)}.", other, role);
            }
        }

        CheckSessions();
        var sessions = NamesOf(ColumnRole.Session);
        var areSaidToBeSessions = said[ColumnRole.Session] is not null || perceivers.Readings.Exists(HasSessionHeader);
        if (!areSaidToBeSessions && sessions.Count > Math.Max(2, NamesOf(ColumnRole.Perceiver).Count))
        {
            Doubt("count of sessions", $"there are more sessions than perceivers, so {Phrase.Names(sessions, most: 3)} may be people.", ColumnRole.Perceiver);
        }

        if (!hasTargets && said[ColumnRole.Stimulus] != ColumnRole.Stimulus)
        {
            CheckSwap();
        }

        if (!hasTargets && _byStimulus.Count is > 1 and <= MostStimuliCompared)
        {
            CheckTwins(isNamedSo: said[ColumnRole.Stimulus] == ColumnRole.Stimulus);
        }
    }

    private static string Word(ColumnRole role) => Flags.ColumnChoice.Word(role);

    private static bool HasSessionHeader(Readings.Reading reading) =>
        reading.ColumnOf(ColumnRole.Session) is >= 0 and var column && HeaderWords.IsSession(reading.Header.Labels[column]);

    private static string[] PartsOf(string name) => [name, .. name.Split('_', ' '), .. name.Split('_', ' ', '-')];

    private List<string> NamesOf(ColumnRole role) => [.. curves.Select(curve => curve.Label[role]).OfType<string>().Distinct()];

    /// <summary>The role that a word of every name says that it has. People may be called T1 to T30, but sessions are few.</summary>
    private ColumnRole? SaidRole(ColumnRole role)
    {
        var names = NamesOf(role);
        var saidByEach = names.ConvertAll(name => PartsOf(name).Select(HeaderWords.RoleOfName).OfType<ColumnRole>());
        var byAll = Roles.Where(said => names.Count > 1 && saidByEach.TrueForAll(roles => roles.Contains(said))).ToList();
        byAll.RemoveAll(said => said == ColumnRole.Session && role != said && names.Count > MostSessionWords);
        return byAll.Contains(role) ? role : byAll.Cast<ColumnRole?>().FirstOrDefault();
    }

    private void CheckSessions()
    {
        var scales = NamesOf(ColumnRole.Session).FindAll(name => HeaderWords.Meaning(name) is { Role: ColumnRole.Rating, IsClear: false });
        if (scales.Count > 1)
        {
            var cause = $"the sessions {Phrase.Names(scales)} look like scales, and a run takes one. Give each its own file, and run each by itself.";
            findings.Warn(new Finding(perceivers.Source, cause, []) { Bearing = Bearing.Disproof });
        }

        var bySession = _byStimulus.Select(stimulus => stimulus.GroupBy(curve => curve.Session).ToList()).Where(sessions => sessions.Count > 1).ToList();
        if (2 * bySession.Count(agreement.Differ) > bySession.Count)
        {
            const string Cause = "people agree within each session and not between sessions, as if these were different stimuli or scales.";
            Doubt(nameof(CheckSessions), Cause, ColumnRole.Stimulus);
        }
    }

    private void CheckSwap()
    {
        // Several files whose stimuli have one perceiver each may be one stimulus.
        var hasSeveralFiles = curves.Exists(curve => curve.Path != curves[0].Path);
        var ofStimulus = agreement.Of(_byStimulus).Within is var within && double.IsNaN(within) && hasSeveralFiles ? 0 : within;
        var ofPerson = agreement.Of(curves.GroupBy(curve => (curve.Perceiver, curve.Session))).Within;
        LeansToSwap = ofPerson > ofStimulus;
        if (Agreement.IsClearlyBelow(ofStimulus, ofPerson))
        {
            var cause = $"the ratings of one perceiver, such as {Phrase.Quote(curves[0].Perceiver)}, are more alike than those of one stimulus, "
                + $"such as {Phrase.Quote(curves[0].Stimulus)}. The two may have each other's role.";
            Doubt(nameof(CheckSwap), cause, ColumnRole.Perceiver, ColumnRole.Stimulus);
        }
    }

    /// <summary>Two clips may be alike by chance, so two alone are not offered as one.</summary>
    private void CheckTwins(bool isNamedSo)
    {
        var twins = _byStimulus.Select(one => (One: one, Other: _byStimulus.Find(other => other != one && AreTwins(one, other)))).ToList();
        var namesSayTwo = isNamedSo && !NamesOf(ColumnRole.Stimulus).Exists(name => name.AsSpan().ContainsAny("_ -"));
        if (!namesSayTwo && twins.TrueForAll(pair => pair.Other is not null))
        {
            var pair = Phrase.Names([twins[0].One[0].Stimulus, twins[0].Other![0].Stimulus]);
            var cause = $"the stimuli {pair} are equally long and were rated alike, as if they were one stimulus in two sessions.";
            Doubt(nameof(CheckTwins), cause, twins.Count > 2 ? [ColumnRole.Session, ColumnRole.Perceiver] : []);
        }
    }

    private bool AreTwins(List<RawCurve> one, List<RawCurve> other) =>
        Math.Abs((Steps.Typical(one, curve => curve.Duration) / Steps.Typical(other, curve => curve.Duration)) - 1) < 0.01
        && agreement.Of([one, other]) is ( > 0.3 and var within, var between)
        && between > 0.9 * within;

    private void Doubt(string rule, string cause, params ColumnRole[] sought) => findings.Warn(new Finding(perceivers.Source, cause, [])
    {
        Topic = rule,
        Bearing = Bearing.Doubt,
        Propose = () => sought.SelectMany(role => perceivers.InNames(role).Concat(perceivers.InColumns(role))),
    });
}
