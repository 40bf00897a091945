using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;

namespace Empalign.Input.Audit;

/// <summary>
/// The perceivers are people, the stimuli recordings and the sessions occasions. Their names do not say otherwise, the ratings of one stimulus
/// are alike in every session, and those of different stimuli are not. Takes curves that are in seconds and sorted.
/// </summary>
internal sealed class RoleAudit(CurveSet perceivers, bool hasTargets)
{
    private const int MostSessionWords = 4;
    private const int MostStimuliCompared = 60;

    private readonly List<RawCurve> _curves = Agreement.Sample(perceivers);

    /// <summary>Whether one person's curves are more alike than one stimulus's, by however little.</summary>
    public bool LeansToSwap => CouldBeSwapped && PersonAgreement > StimulusAgreement;

    private List<Rated> Stimuli => field ??= [.. _curves.GroupBy(curve => curve.Stimulus, (_, group) => new Rated([.. group]))];

    private bool CouldBeSwapped => !hasTargets && SaidRole(ColumnRole.Stimulus) != ColumnRole.Stimulus;

    private double PersonAgreement =>
        Agreement.Within(_curves.GroupBy(curve => curve.Label with { Stimulus = null, Partner = null }, (_, own) => new Agreement(own)));

    /// <summary>Several files whose stimuli have one perceiver each may be one stimulus.</summary>
    private double StimulusAgreement => Agreement.Within(Stimuli.Select(stimulus => stimulus.Agreement)) switch
    {
        double.NaN when _curves.Exists(curve => curve.Path != _curves[0].Path) => 0,
        var within => within,
    };

    public void Check(Findings findings)
    {
        var (ofPerceivers, ofStimuli, ofSessions) = (SaidRole(ColumnRole.Perceiver), SaidRole(ColumnRole.Stimulus), SaidRole(ColumnRole.Session));
        findings.WarnOfAny(
            Misnamed(ColumnRole.Perceiver, ofPerceivers),

            // A stimulus that a target confirms may be named after anything, and one in a study of couples after a person.
            Misnamed(ColumnRole.Stimulus, hasTargets || ofStimuli == ofPerceivers ? null : ofStimuli),
            Misnamed(ColumnRole.Session, ofSessions),
            ScalesAsSessions(),
            DifferingSessions(),
            ofSessions != ColumnRole.Session && !perceivers.Readings.Exists(HasSessionHeader) ? TooManySessions() ?? DifferingPeople() : null,
            CouldBeSwapped ? Swapped() : null,
            hasTargets ? null : Twins(isNamedSo: ofStimuli == ColumnRole.Stimulus));
    }

    private static string Word(ColumnRole role) => ColumnChoice.Word(role);

    private static bool HasSessionHeader(Readings.Reading reading) =>
        reading.ColumnOf(ColumnRole.Session) is >= 0 and var column && HeaderWords.IsSession(reading.Header.Labels[column]);

    private static bool IsSessionAlone(string name) => HeaderWords.RoleOfName(name) == ColumnRole.Session;

    private static bool Says(string name, ColumnRole role) =>
        HeaderWords.RoleOfName(name) == role || name.Split('_', ' ').Concat(name.Split('_', ' ', '-')).Any(part => HeaderWords.RoleOfName(part) == role);

    private List<string> NamesOf(ColumnRole role) => [.. _curves.Select(curve => curve.Label[role]).OfType<string>().Distinct()];

    /// <summary>The role that a word of every name gives it. People may be called T1 to T30, but sessions are few, and p1_pre is none.</summary>
    private ColumnRole? SaidRole(ColumnRole role)
    {
        var names = NamesOf(role);
        ColumnRole? first = null;
        foreach (var said in CurveLabel.UsualRoles)
        {
            var areTooMany = said == ColumnRole.Session && names.Count > MostSessionWords && !(role == said && names.TrueForAll(IsSessionAlone));
            if (names.Count > 1 && !areTooMany && names.TrueForAll(name => Says(name, said)))
            {
                first = said == role && role != ColumnRole.Session ? role : first ?? said;
            }
        }

        return first;
    }

    private Finding? Misnamed(ColumnRole role, ColumnRole? said)
    {
        if (said is not { } other || other == role)
        {
            return null;
        }

        var cause = $"the names {Phrase.Names(NamesOf(role), most: 4)} look like those of a {Word(other)}, but were read as the {Word(role)}.";
        return Doubt($"names of the {Word(role)}", cause, other, role);
    }

    private Finding? ScalesAsSessions()
    {
        var scales = NamesOf(ColumnRole.Session).FindAll(HeaderWords.IsScale);
        var cause = $"the sessions {Phrase.Names(scales)} look like scales, and a run takes one. Give each its own file, and run each by itself.";
        return scales.Count > 1 ? new(perceivers.Source, cause, []) { Bearing = Bearing.Disproof } : null;
    }

    private Finding? DifferingSessions()
    {
        const string Cause = "people agree within each session and not between sessions, as if these were different stimuli or scales.";
        return SplitsMost(curve => curve.Session, Agreement.Differ) ? Doubt(nameof(DifferingSessions), Cause, ColumnRole.Stimulus) : null;
    }

    private Finding? TooManySessions()
    {
        var (sessions, peopleCount) = (NamesOf(ColumnRole.Session), NamesOf(ColumnRole.Perceiver).Count);
        var cause = $"there are more sessions than perceivers, so {Phrase.Names(sessions, most: 3)} may be people.";
        var doubt = Doubt(nameof(TooManySessions), cause, ColumnRole.Perceiver);
        var areAllOfOne = peopleCount == 1 && sessions.Count > MostSessionWords;
        return sessions.Count > Math.Max(2, peopleCount) ? doubt with { Bearing = areAllOfOne ? Bearing.Disproof : Bearing.Doubt } : null;
    }

    /// <summary>It is asked only where nothing says that the sessions are sessions, since people do agree best with themselves.</summary>
    private Finding? DifferingPeople()
    {
        const string Cause = "each perceiver's sessions are alike and unlike the others', as if the perceivers were stimuli and the sessions people.";
        var differ = !hasTargets && _curves.Exists(curve => curve.Session is not null) && SplitsMost(curve => curve.Perceiver, Agreement.SawDifferentThings);
        return differ ? Doubt(nameof(DifferingPeople), Cause, ColumnRole.Stimulus, ColumnRole.Perceiver) : null;
    }

    /// <summary>Whether the groups of one name differ in most of the stimuli that have several.</summary>
    private bool SplitsMost(Func<RawCurve, string?> name, Func<List<List<RawCurve>>, bool> differ)
    {
        var split = Stimuli.ConvertAll(stimulus => stimulus.Curves.GroupBy(name, (_, group) => group.ToList()).ToList()).FindAll(groups => groups.Count > 1);
        return 2 * split.Count(differ) > split.Count;
    }

    private Finding? Swapped()
    {
        if (!Agreement.IsClearlyBelow(StimulusAgreement, PersonAgreement))
        {
            return null;
        }

        var cause = $"the ratings of one perceiver, such as {Phrase.Quote(_curves[0].Perceiver)}, are more alike than those of one stimulus, "
            + $"such as {Phrase.Quote(_curves[0].Stimulus)}. The two may have each other's role.";
        return Doubt(nameof(Swapped), cause, ColumnRole.Perceiver, ColumnRole.Stimulus);
    }

    /// <summary>Two clips may be alike by chance, so two alone are not offered as one.</summary>
    private Finding? Twins(bool isNamedSo)
    {
        var namesSayTwo = isNamedSo && !NamesOf(ColumnRole.Stimulus).Exists(name => name.AsSpan().ContainsAny("_ -"));
        if (namesSayTwo || Stimuli.Count is < 2 or > MostStimuliCompared || !Stimuli.TrueForAll(one => Stimuli.Exists(one.IsTwinOf)))
        {
            return null;
        }

        var pair = Phrase.Names([Stimuli[0].Name, Stimuli.Find(Stimuli[0].IsTwinOf)!.Name]);
        var cause = $"the stimuli {pair} are equally long and were rated alike, as if they were one stimulus in two sessions.";
        return Doubt(nameof(Twins), cause, Stimuli.Count > 2 ? [ColumnRole.Session, ColumnRole.Perceiver] : []);
    }

    private Finding Doubt(string rule, string cause, params ColumnRole[] sought) => new(perceivers.Source, cause, [])
    {
        Topic = rule,
        Bearing = Bearing.Doubt,
        Propose = () => sought.SelectMany(perceivers.Elsewhere),
    };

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
