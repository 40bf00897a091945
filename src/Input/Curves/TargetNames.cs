using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Curves;

/// <summary>--target-names: takes each target's stimulus out of its file's name, its header or its cell.</summary>
internal static class TargetNames
{
    /// <summary>The stimuli that the target could be of. There are several if the names hold the pattern's separator.</summary>
    public static List<string> Candidates(RawCurve target, NamePattern pattern)
    {
        var byPath = target.Aliases is null ? [] : pattern.FitsOfPath(target.Path);
        var fits = byPath.Count > 0 || target.Stimulus == target.Path ? byPath : pattern.Fits(target.Stimulus);
        return [.. fits.Select(fit => fit.Stimulus!).Distinct()];
    }

    public static void Apply(CurveSet targets, CurveSet perceivers, NamePattern pattern, Findings findings)
    {
        var flag = Phrase.Flag("--target-names", pattern.Text);
        var rated = perceivers.Curves.Select(curve => curve.Stimulus).Distinct().Select(LooseName.Key).ToHashSet();
        var strays = new List<RawCurve>();
        foreach (var target in targets.Curves)
        {
            var candidates = Candidates(target, pattern);
            var best = candidates.Where(name => rated.Contains(LooseName.Key(name))).MaxBy(name => name.Length) ?? candidates.MinBy(name => name.Length);
            if (best is null)
            {
                strays.Add(target);
            }

            target.Stimulus = best ?? (target.Stimulus == target.Path ? LooseName.OfFile(target.Path) : target.Stimulus);
            target.Aliases = best is null ? target.Aliases : null;
        }

        var strayNames = Phrase.Names(strays.Select(curve => curve.Stimulus));
        if (strays.Count == targets.Curves.Count)
        {
            findings.Problem(flag, $"it fits none of the targets: {strayNames}.", Remedy.Drop(FlagName.TargetNames, "If these are the stimuli"));
        }
        else if (strays.Count > 0)
        {
            findings.Warn(flag, $"it does not fit {strayNames}, which kept their names.");
        }

        foreach (var twins in targets.Curves.GroupBy(curve => curve.Stimulus).Where(group => group.Count() > 1))
        {
            var files = Phrase.List(twins.Select(curve => curve.Path).Distinct());
            findings.Problem(flag, $"it makes {twins.Count()} curves of {files} the target of {Phrase.Quote(twins.Key)}. Spell out more, or remove one.");
        }
    }

    /// <summary>The pattern under which targets that nobody rated become those of stimuli that have none. None if their names hold no such thing.</summary>
    public static Remedy[] Suggest(List<string> unrated, List<string> orphans)
    {
        var longestFirst = orphans.OrderByDescending(name => name.Length).ToList();
        var sides = unrated
            .Select(target => longestFirst.Select(name => LooseName.Around(target, name)).FirstOrDefault(found => found is not null))
            .OfType<(string Before, string After)>()
            .ToList();
        if (sides.Count == 0)
        {
            return [];
        }

        var before = Shared([.. sides.Select(side => Reversed(side.Before))]);
        var pattern = Reversed(before) + "{stimulus}" + Shared([.. sides.Select(side => side.After)]);
        return [Remedy.Use(FlagName.TargetNames, pattern, "If the targets' names hold those of the stimuli")];
    }

    private static string Reversed(string text) => string.Concat(text.Reverse());

    /// <summary>The start that the texts have in common, and * for any rest.</summary>
    private static string Shared(List<string> texts)
    {
        var length = texts.Min(text => text.AsSpan().CommonPrefixLength(texts[0]));
        var start = string.Concat(texts[0][..length].TakeWhile(character => character is not ('{' or '}' or '*' or '/' or '\\')));
        return texts.TrueForAll(text => text == start) ? start : start + "*";
    }
}
