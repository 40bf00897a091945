using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;

namespace Empalign.Input.Audit;

/// <summary>
/// The perceivers are people, the stimuli recordings and the sessions occasions. Their names do not say otherwise, the ratings of one stimulus
/// are alike in every session, and those of different stimuli are not. Takes curves that are in seconds and sorted.
/// </summary>
internal sealed class RoleAudit(CurveSet perceivers, List<RawCurve> curves, bool hasTargets, Findings findings)
{
    private const int MostSessionWords = 4;
    private const int MostStimuliCompared = 60;

    private readonly List<Rated> _stimuli = [.. curves.GroupBy(curve => curve.Stimulus, (_, group) => new Rated([.. group]))];

    /// <summary>Whether one person's curves are more alike than one stimulus's, by however little.</summary>
    public bool LeansToSwap { get; private set; }

    public void Check()
    {
        var (ofPerceivers, ofStimuli, ofSessions) = (SaidRole(ColumnRole.Perceiver), SaidRole(ColumnRole.Stimulus), SaidRole(ColumnRole.Session));
        CheckNames(ColumnRole.Perceiver, ofPerceivers);

        // A stimulus that a target confirms may be named after anything, and one in a study of couples after a person.
        CheckNames(ColumnRole.Stimulus, hasTargets || ofStimuli == ofPerceivers ? null : ofStimuli);
        CheckNames(ColumnRole.Session, ofSessions);
        CheckSessions();
        var sessions = NamesOf(ColumnRole.Session);
        var areSaidToBeSessions = ofSessions is not null || perceivers.Readings.Exists(HasSessionHeader);
        if (!areSaidToBeSessions && sessions.Count > Math.Max(2, NamesOf(ColumnRole.Perceiver).Count))
        {
            Doubt("count of sessions", $"there are more sessions than perceivers, so {Phrase.Names(sessions, most: 3)} may be people.", ColumnRole.Perceiver);
        }

        if (!hasTargets && ofStimuli != ColumnRole.Stimulus)
        {
            CheckSwap();
        }

        if (!hasTargets && _stimuli.Count is > 1 and <= MostStimuliCompared)
        {
            CheckTwins(isNamedSo: ofStimuli == ColumnRole.Stimulus);
        }
    }

    private static string Word(ColumnRole role) => ColumnChoice.Word(role);

    private static bool HasSessionHeader(Readings.Reading reading) =>
        reading.ColumnOf(ColumnRole.Session) is >= 0 and var column && HeaderWords.IsSession(reading.Header.Labels[column]);

    private static bool Says(string name, ColumnRole role) =>
        HeaderWords.RoleOfName(name) == role || name.Split('_', ' ').Concat(name.Split('_', ' ', '-')).Any(part => HeaderWords.RoleOfName(part) == role);

    private List<string> NamesOf(ColumnRole role) => [.. curves.Select(curve => curve.Label[role]).OfType<string>().Distinct()];

    /// <summary>The role that a word of every name says that it has. People may be called T1 to T30, but sessions are few.</summary>
    private ColumnRole? SaidRole(ColumnRole role)
    {
        var names = NamesOf(role);
        ColumnRole? first = null;
        foreach (var said in CurveLabel.UsualRoles)
        {
            var areTooMany = said == ColumnRole.Session && role != said && names.Count > MostSessionWords;
            if (names.Count > 1 && !areTooMany && names.TrueForAll(name => Says(name, said)))
            {
                first = said == role ? role : first ?? said;
            }
        }

        return first;
    }

    private void CheckNames(ColumnRole role, ColumnRole? said)
    {
        if (said is { } other && other != role)
        {
            var names = Phrase.Names(NamesOf(role), most: 4);
            Doubt($"names of the {Word(role)}", $"the names {names} look like those of a {Word(other)}, but were read as the {Word(role)}.", other, role);
        }
    }

    private void CheckSessions()
    {
        var scales = NamesOf(ColumnRole.Session).FindAll(name => HeaderWords.Meaning(name) is { Role: ColumnRole.Rating, IsClear: false });
        if (scales.Count > 1)
        {
            var cause = $"the sessions {Phrase.Names(scales)} look like scales, and a run takes one. Give each its own file, and run each by itself.";
            findings.Warn(new Finding(perceivers.Source, cause, []) { Bearing = Bearing.Disproof });
        }

        var bySession = _stimuli.Select(stimulus => stimulus.Curves.GroupBy(curve => curve.Session).ToList()).Where(sessions => sessions.Count > 1).ToList();
        if (2 * bySession.Count(Agreement.Differ) > bySession.Count)
        {
            const string Cause = "people agree within each session and not between sessions, as if these were different stimuli or scales.";
            Doubt(nameof(CheckSessions), Cause, ColumnRole.Stimulus);
        }
    }

    private void CheckSwap()
    {
        // Several files whose stimuli have one perceiver each may be one stimulus.
        var hasSeveralFiles = curves.Exists(curve => curve.Path != curves[0].Path);
        var within = Agreement.Within(_stimuli.Select(stimulus => stimulus.Agreement));
        var ofStimulus = double.IsNaN(within) && hasSeveralFiles ? 0 : within;
        var ofPerson = Agreement.Within(curves.GroupBy(curve => curve.Label with { Stimulus = null, Partner = null }, (_, own) => new Agreement(own)));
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
        var namesSayTwo = isNamedSo && !NamesOf(ColumnRole.Stimulus).Exists(name => name.AsSpan().ContainsAny("_ -"));
        if (!namesSayTwo && _stimuli.TrueForAll(one => _stimuli.Exists(one.IsTwinOf)))
        {
            var pair = Phrase.Names([_stimuli[0].Name, _stimuli.Find(_stimuli[0].IsTwinOf)!.Name]);
            var cause = $"the stimuli {pair} are equally long and were rated alike, as if they were one stimulus in two sessions.";
            Doubt(nameof(CheckTwins), cause, _stimuli.Count > 2 ? [ColumnRole.Session, ColumnRole.Perceiver] : []);
        }
    }

    private void Doubt(string rule, string cause, params ColumnRole[] sought) => findings.Warn(new Finding(perceivers.Source, cause, [])
    {
        Topic = rule,
        Bearing = Bearing.Doubt,
        Propose = () => sought.SelectMany(role => perceivers.InNames(role).Concat(perceivers.InColumns(role))),
    });

    /// <summary>The ratings of one stimulus.</summary>
    private sealed class Rated(List<RawCurve> curves)
    {
        private readonly double _seconds = Steps.Typical(curves, curve => curve.Duration);

        public List<RawCurve> Curves => curves;

        public string Name => curves[0].Stimulus;

        public Agreement Agreement => field ??= new(curves);

        public bool IsTwinOf(Rated other) =>
            other != this
            && Math.Abs((_seconds / other._seconds) - 1) < 0.01
            && Agreement.Within([Agreement, other.Agreement]) is > 0.3 and var within
            && Agreement.Between([Agreement, other.Agreement]) > 0.9 * within;
    }
}
