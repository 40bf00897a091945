using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Curves;

/// <summary>Gives a stimulus one name where the files spell it in several ways, as long as only one reading is possible.</summary>
internal sealed class StimulusMatcher(CurveSet targets, CurveSet perceivers, Findings findings)
{
    private const string Slight = "only in case, spacing or extension";

    /// <summary>A few rows with a slip in the name are no curve of their own.</summary>
    private const int MostStraySamples = 3;

    private readonly ILookup<string, RawCurve> _bySpelling = perceivers.Curves.ToLookup(curve => curve.Stimulus);

    public void Match()
    {
        // The perceivers' spellings of each name, the commonest first.
        var families = _bySpelling.OrderByDescending(spelling => spelling.Sum(curve => curve.Count)).ThenBy(spelling => spelling.Key, NameOrder.Instance)
            .Select(spelling => spelling.Key)
            .ToLookup(LooseName.Key);
        RenameByAlias(families);

        var targetsByKey = targets.Curves.ToLookup(curve => LooseName.Key(curve.Stimulus), curve => curve.Stimulus);
        foreach (var twins in targetsByKey.Where(family => family.Count() > 1))
        {
            var outcome = "They were kept apart, and each goes only with its exact spelling.";
            findings.Warn(targets.Source, $"the targets {Phrase.Names(twins)} differ {Slight}. {outcome}");
        }

        foreach (var family in families.Where(family => targetsByKey[family.Key].Count() <= 1))
        {
            Unite([.. family], targetsByKey[family.Key].FirstOrDefault(family.First()));
        }
    }

    /// <summary>Stray rows fill holes in the main curve; two whole curves overlap throughout.</summary>
    private static bool ShareTimes(List<RawCurve> curves)
    {
        if (curves.Count < 2)
        {
            return false;
        }

        var whole = curves.Where(curve => curve.Count > MostStraySamples).OrderBy(curve => curve.Times[0]).ToList();
        return whole.Zip(whole.Skip(1)).Any(pair => pair.Second.Times[0] < pair.First.Times[^1])
            || curves.SelectMany(curve => curve.Times.ToArray().Distinct()).CountBy(time => time).Any(time => time.Value > 1);
    }

    private void Unite(List<string> spellings, string name)
    {
        var others = spellings.FindAll(other => other != name);
        if (others.Count == 0)
        {
            return;
        }

        var byPerceiver = spellings.SelectMany(spelling => _bySpelling[spelling]).GroupBy(curve => (curve.Perceiver, curve.Session)).ToList();
        if (byPerceiver.Find(curves => ShareTimes([.. curves])) is { } twice)
        {
            var outcome = $"They were kept apart, because {Phrase.Quote(twice.Key.Perceiver)} rated more than one of them.";
            findings.Warn(perceivers.Source, $"the stimuli {Phrase.Names(spellings)} differ {Slight}. {outcome}");
            return;
        }

        findings.Warn(
            Severity.Formality,
            perceivers.Source,
            $"{Phrase.Names(others)} was taken to be the stimulus {Phrase.Quote(name)}, from which it differs {Slight}.");
        Merge(byPerceiver, name);
    }

    /// <summary>A target that is only named after its file takes the name that the perceivers' files use for it.</summary>
    private void RenameByAlias(ILookup<string, string> families)
    {
        var unclaimed = families.Select(family => family.Key).Except(targets.Curves.Select(curve => LooseName.Key(curve.Stimulus))).ToHashSet();
        var strays = targets.Curves.FindAll(curve => curve.Aliases is not null && !families.Contains(LooseName.Key(curve.Stimulus)));
        var claims = strays.ToDictionary(curve => curve, curve => curve.Aliases!.Select(LooseName.Key).Distinct().Where(unclaimed.Contains).ToList());
        foreach (var curve in strays)
        {
            if (OnlyClaim(curve) is { } key)
            {
                curve.Stimulus = families[key].First();
                findings.Warn(Severity.Formality, curve.Path, $"it was taken to be the target of {Phrase.Quote(curve.Stimulus)}.");
            }
            else if (targets.Curves.Count == 1 && families.Count > 1)
            {
                var rated = Phrase.Names(families.Select(family => family.First()));
                var cause = $"no column names the stimulus, and the perceivers rated several: {rated}. Name the file after its stimulus.";
                findings.Problem(curve.Path, cause, [.. targets.InColumns(ColumnRole.Stimulus)]);
            }
        }

        string? OnlyClaim(RawCurve curve)
        {
            if (targets.Curves.Count == 1 && families.Count == 1)
            {
                return families.First().Key;
            }

            return claims[curve] is [var key] && claims.Values.Count(keys => keys.Contains(key)) == 1 ? key : null;
        }
    }

    private void Merge(IEnumerable<IEnumerable<RawCurve>> byPerceiver, string name)
    {
        var merged = new HashSet<RawCurve>();
        foreach (var curves in byPerceiver)
        {
            var kept = curves.First();
            kept.Stimulus = name;
            foreach (var other in curves.Skip(1))
            {
                for (var i = 0; i < other.Count; i++)
                {
                    kept.Add(other.Times[i], other.Values[i], row: 1);
                }

                merged.Add(other);
            }

            kept.SortByTime();
        }

        perceivers.Curves.RemoveAll(merged.Contains);
    }
}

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
