using Empalign.Analysis.Studies;
using Empalign.Input.Cells;

namespace Empalign.Input.Curves;

/// <summary>Gives a stimulus one name where the files spell it in several ways, as long as only one reading is possible.</summary>
internal static class StimulusMatcher
{
    public static void Match(CurveSet targets, CurveSet perceivers, Findings findings)
    {
        var spellings = perceivers.Curves.ToLookup(curve => curve.Stimulus);
        var families = spellings.GroupBy(spelling => LooseName.Key(spelling.Key), spelling => spelling.Key)
            .ToDictionary(family => family.Key, family => family.OrderByDescending(name => spellings[name].Sum(curve => curve.Count)).ThenBy(name => name, NameOrder.Instance).ToList());
        RenameByAlias(targets, families, findings);

        var targetsByKey = targets.Curves.ToLookup(curve => LooseName.Key(curve.Stimulus), curve => curve.Stimulus);
        foreach (var twins in targetsByKey.Where(family => family.Count() > 1))
        {
            findings.Warn(targets.Source, $"the targets {Phrase.Names(twins)} differ only in case, spacing or extension. They were kept apart, and each goes only with its exact spelling.");
        }

        foreach (var (key, names) in families.Where(family => targetsByKey[family.Key].Count() <= 1))
        {
            var name = targetsByKey[key].FirstOrDefault(names[0]);
            var others = names.FindAll(other => other != name);
            if (others.Count == 0)
            {
                continue;
            }

            var byPerceiver = names.SelectMany(spelling => spellings[spelling]).GroupBy(curve => curve.Perceiver).ToList();
            if (byPerceiver.Find(curves => SharesTimes([.. curves])) is { } twice)
            {
                findings.Warn(perceivers.Source, $"the stimuli {Phrase.Names(names)} differ only in case, spacing or extension. They were kept apart, because {Phrase.Quote(twice.Key)} rated more than one of them.");
                continue;
            }

            findings.Warn(perceivers.Source, $"{Phrase.Names(others)} was taken to be the stimulus {Phrase.Quote(name)}, from which it differs only in case, spacing or extension.");
            Merge(byPerceiver, name, perceivers);
        }
    }

    /// <summary>A target that is only named after its file takes the name that the perceivers' files use for it.</summary>
    private static void RenameByAlias(CurveSet targets, Dictionary<string, List<string>> families, Findings findings)
    {
        var unclaimed = families.Keys.Except(targets.Curves.Select(curve => LooseName.Key(curve.Stimulus))).ToHashSet();
        var strays = targets.Curves.FindAll(curve => curve.Aliases is not null && !families.ContainsKey(LooseName.Key(curve.Stimulus)));
        var claims = strays.SelectMany(curve => curve.Aliases!.Select(LooseName.Key).Distinct().Where(unclaimed.Contains).Select(key => (Key: key, Curve: curve))).ToList();
        foreach (var curve in strays)
        {
            var isOnlyChoice = targets.Curves.Count == 1 && families.Count == 1;
            var key = isOnlyChoice ? families.Keys.First()
                : claims.FindAll(claim => claim.Curve == curve) is [var claim] && claims.Count(other => other.Key == claim.Key) == 1 ? claim.Key
                : null;
            if (key is not null)
            {
                findings.Warn(curve.Path, $"it was taken to be the target of {Phrase.Quote(families[key][0])}.");
                curve.Stimulus = families[key][0];
            }
            else if (targets.Curves.Count == 1 && families.Count > 1)
            {
                findings.Problem(curve.Path, $"no column names the stimulus, and the perceivers rated several: {Phrase.Names(families.Values.Select(names => names[0]))}. Name the column with --columns stimulus=NAME, or name the file after its stimulus.");
            }
        }
    }

    /// <summary>A row or two with a slip in the name fill holes in the main curve; two whole curves overlap throughout.</summary>
    private static bool SharesTimes(List<RawCurve> curves) =>
        curves.Count > 1 && (curves.Count(curve => curve.Count > 3) > 1 && Overlap(curves) || curves.SelectMany(curve => curve.Times.ToArray().Distinct()).CountBy(time => time).Any(time => time.Value > 1));

    private static bool Overlap(List<RawCurve> curves)
    {
        var ordered = curves.Where(curve => curve.Count > 3).OrderBy(curve => curve.Times[0]).ToList();
        return ordered.Zip(ordered.Skip(1)).Any(pair => pair.Second.Times[0] < pair.First.Times[^1]);
    }

    private static void Merge(List<IGrouping<string, RawCurve>> byPerceiver, string name, CurveSet perceivers)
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
