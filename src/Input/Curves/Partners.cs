using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Curves;

/// <summary>--targets partner: each perceiver's target is their partner's rating of the same conversation.</summary>
internal static class Partners
{
    public const string Keyword = "partner";

    public static Remedy AsTargets { get; } = Remedy.Use(FlagName.Targets, Keyword, "If each rated a conversation with their partner");

    /// <summary>The problem of a command that has only one of --targets partner and the partner's role.</summary>
    public static Finding Mismatch(CurveSet perceivers, bool isRoleGiven) => isRoleGiven
        ? new("--targets", "the partners are named, which is of use only with --targets partner.", [])
        : new("--targets partner", "nothing says who is with whom.", [.. perceivers.InColumns(ColumnRole.Partner), .. perceivers.InNames(ColumnRole.Partner)]);

    /// <summary>Gives every rating a stimulus of its own, named after the partner, and returns their targets. Takes curves that are sorted.</summary>
    public static CurveSet TargetsOf(CurveSet perceivers, Findings findings)
    {
        var targets = new CurveSet(FileRole.Targets, perceivers.Source);
        var byNames = perceivers.Curves.ToDictionary(curve => (curve.Perceiver, curve.Partner, curve.Stimulus, curve.Session));
        var hasSeveralTopics = perceivers.Curves.DistinctBy(curve => curve.Stimulus).Count() > 1;
        foreach (var ((perceiver, partner, topic, session), curve) in byNames.Where(entry => entry.Value.Count > 0))
        {
            if (partner is null || partner == perceiver)
            {
                findings.Problem(curve.Path, $"{Phrase.Quote(perceiver)} has no other person as their partner.");
                continue;
            }

            curve.Stimulus = string.Join(", ", new[] { $"{partner} with {perceiver}", hasSeveralTopics ? topic : null, session }.OfType<string>());
            if (byNames.TryGetValue((partner, perceiver, topic, session), out var own))
            {
                var target = targets.Curve(new(Stimulus: curve.Stimulus), own.Path);
                target.Replace([.. own.Times], [.. own.Values]);
                (target.UnitIsKnown, target.FirstMissingTime) = (own.UnitIsKnown, own.FirstMissingTime);
            }
        }

        const string Meaning = "each person's own rating is compared with their partner's, so r says how the two follow each other, and is no accuracy.";
        findings.Warn("--targets partner", $"{Meaning} The two scores of a couple are not independent, but the intervals and tests take them to be.");
        return targets;
    }
}
