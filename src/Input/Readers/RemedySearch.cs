namespace Empalign.Input.Readers;

/// <summary>
/// Reads and audits the study under each candidate of a finding, and offers those that pass, the best first. A candidate that only leads
/// to the next stop is followed through that one's candidates. The search runs on a sample, and what it finds is confirmed on the whole if that is quick.
/// </summary>
internal sealed class RemedySearch
{
    private const string LongCsv = "The sure way is a long CSV file with a row for each sample: a header perceiver,stimulus,time,rating, and rows such as p01,clip1,0.5,7.";
    private const int MostOffered = 4;
    private const int MostSteps = 8;
    private const int MostTrials = 400;

    /// <summary>Beyond this much input, the user would wait longer for the message than confirming it is worth.</summary>
    private const long MostBytesConfirmed = 8 << 20;

    private static readonly Remedy Nothing = new([]);

    private readonly bool _isRefused;
    private readonly StudySources _whole;
    private readonly StudySources _sample;
    private readonly InputOptions _options;
    private readonly StudyPass _pass;
    private readonly Dictionary<string, Trial?> _trials = [];

    /// <summary>The count of trials at which the present candidate is given up.</summary>
    private int _lastTrial = MostTrials;

    private Finding _finding = new("", "", []);

    /// <summary>The best remedies of the problems so far.</summary>
    private Remedy _earlier = Nothing;

    /// <summary>The first candidate of the present finding that failed, and why.</summary>
    private (Remedy Remedy, Finding Obstacle)? _failure;

    private RemedySearch(StudySources sources, InputOptions options, StudyPass pass, IReadOnlyList<Finding> findings)
    {
        var kinds = pass.Sides.SelectMany(side => side.Set.Readings).Select(reading => reading.Header.Table.Path);
        (_whole, _options, _pass, _isRefused) = (sources with { IsTrial = true }, options, pass, pass.Findings.ProblemCount > 0);
        _sample = _whole with { SampledPlaces = [.. findings.Select(finding => finding.Place), .. kinds], CutRoles = [] };
    }

    /// <summary>The findings of a pass, with their candidates replaced by remedies that hold.</summary>
    public static List<Finding> Mend(StudySources sources, InputOptions options, StudyPass pass, IReadOnlyList<Finding> findings)
    {
        var search = new RemedySearch(sources, options, pass, findings);
        return [.. findings.Select(search.Mend)];
    }

    private static bool CanBeTried(Remedy remedy) => remedy.Flags.All(flag => !flag.IsTemplate || flag.Name == FlagName.Rate);

    /// <summary>Whether it takes back a flag of the way so far, which makes it another way and no next step.</summary>
    private static bool Undoes(Remedy step, Remedy way) => Settings(step).Intersect(Settings(way)).Any();

    /// <summary>What a remedy decides: a flag that takes one value, or the source of a name.</summary>
    private static IEnumerable<string> Settings(Remedy remedy) => remedy.Flags.SelectMany(flag => flag switch
    {
        { Name: FlagName.Columns, Value: { } entries } => entries.Split(',').Select(entry => entry.Split('=')[0]).Where(role => role is "perceiver" or "session"),
        { Adds: false, Value: not null } => [flag.Name],
        _ => [],
    });

    private static bool Persists(Finding finding, Trial before, Trial after) => after.CountOf(finding) >= Math.Max(1, before.CountOf(finding));

    private Finding Mend(Finding finding)
    {
        // Where a data set's recordings cannot be read, those of another kind may be the ratings.
        var otherKinds = _pass.Sides.Where(side => finding.OpenRole is not null && !side.IsMostlyRead).SelectMany(side => side.FileSet.OtherKinds);
        var candidates = finding.Candidates.Concat(otherKinds).ToList();
        (_finding, _failure) = (finding, null);
        var offers = candidates.Count > 0 ? Confirmed(Offers(finding, candidates)) : [];
        var remedies = offers.Select(offer => offer.Remedy with { Outcome = offer.Whole.ChangesCounts ? offer.End?.Outcome : null });
        var mended = finding with { Remedies = [.. remedies, .. candidates.Where(candidate => !CanBeTried(candidate))], Propose = null };
        var isDeadEnd = _isRefused && mended.Remedies.Count == 0 && (finding.OpenRole is not null || candidates.Exists(candidate => candidate.ChangesCounts));
        if (!isDeadEnd)
        {
            return mended;
        }

        var nothing = finding.OpenRole is null ? "No other reading passes the checks." : $"No column or name is a {finding.OpenRole} that passes the checks.";
        var why = _failure is var (remedy, obstacle) ? $" With {remedy.Arguments}, {obstacle.Cause}" : "";
        return mended with { Cause = $"{finding.Cause} {nothing}{why} {LongCsv}" };
    }

    /// <summary>The remedies of several problems can be taken together, since each is sought with the best of those before it.</summary>
    private List<Offer> Offers(Finding finding, List<Remedy> candidates)
    {
        _lastTrial = Math.Max(MostTrials, Math.Min(_trials.Count + (MostTrials / 4), 2 * MostTrials));
        var isMendedAlready = Try(Nothing)?.CountOf(finding) > 0 && Try(_earlier)?.CountOf(finding) == 0;
        var way = isMendedAlready ? Nothing : _earlier;
        var offers = Try(way) is { } before ? Explore(way, before, finding, isMendedAlready ? [_earlier] : candidates, MostSteps) : [];

        // A study that could be read is never traded for one that is more in doubt.
        offers.RemoveAll(offer => Try(Nothing) is { IsRead: true, Obstacles: [] } start && (offer.End is null || offer.End.Doubts.Count > start.Doubts.Count));
        _earlier = _isRefused && !isMendedAlready && offers.Count > 0 ? way.And(offers[0].Remedy) : _earlier;
        return offers;
    }

    private List<Offer> Explore(Remedy way, Trial before, Finding finding, IEnumerable<Remedy> candidates, int stepsLeft)
    {
        var steps = candidates.Where(CanBeTried).Where(step => (before.IsRead && step.Flags[0].Name != FlagName.Columns) || !Undoes(step, way)).DistinctBy(step => step.Sentence(isAlternative: false));
        var (offers, lastTrial) = (new List<Offer>(), _lastTrial);
        var waiting = steps.Where(step => Try(way.And(step)) is not null).ToList();
        foreach (var (index, step) in waiting.Index())
        {
            // Each may take half of what is left, so that a hopeless one cannot starve the rest.
            _lastTrial = index == waiting.Count - 1 ? lastTrial : (_trials.Count + lastTrial) / 2;

            // Once a reading leaves nothing to be desired, no longer way is sought.
            var shortest = offers.Where(offer => stepsLeft < MostSteps && offer is { End.IsPlain: true, Whole.IsTemplate: false }).Select(offer => offer.Steps).Append(stepsLeft).Min();
            offers.AddRange(Follow(way, step, before, finding, shortest) is { } offer ? [offer] : []);
        }

        _lastTrial = lastTrial;
        return Offer.Ranked(offers);
    }

    /// <summary>Null if the step does not mend the finding, or leads to no reading that passes.</summary>
    private Offer? Follow(Remedy way, Remedy step, Trial before, Finding finding, int stepsLeft)
    {
        var longer = way.And(step);
        if (Try(longer) is not { } trial || Persists(finding, before, trial) || Persists(_finding, Try(Nothing)!, trial))
        {
            return null;
        }

        if (way != _earlier && way != Nothing && step.Flags[0].Name == FlagName.Keep && trial.DropsMuch)
        {
            return null;
        }

        // What was wrong with a study that could be read is another finding's business.
        var start = Try(Nothing)!;
        if (trial.Obstacles.FirstOrDefault(each => !(start.IsRead && start.Obstacles.Any(old => old.Topic == each.Topic))) is not { } obstacle)
        {
            return Settled(new(step, longer, trial), stepsLeft);
        }

        var (failure, isOld) = (_failure, !trial.IsRead && start.CountOf(obstacle) > 0);
        var next = stepsLeft > 1 ? Explore(longer, trial, obstacle, obstacle.Candidates, stepsLeft - 1) : [];
        if (next is [var best, .. var others])
        {
            // A stop may be left for the user to choose at. A wrong reading may not, since nothing would stop there.
            var isClear = trial.IsRead || (!isOld && (others.Count == 0 || (best.Standing != others[0].Standing && !best.Remedy.IsTemplate)));
            _failure = failure;
            return best with { Remedy = isClear && best.End is not null ? step.And(best.Remedy) : step, Steps = best.Steps + 1 };
        }

        _failure ??= (longer, obstacle);
        return isOld ? new(step, longer, null) : null;
    }

    /// <summary>A reading that is in doubt is followed on, if some remedy of its doubts gives a better one.</summary>
    private Offer Settled(Offer offer, int stepsLeft)
    {
        var end = offer.End!;
        var doubts = end.Doubts.Where(doubt => stepsLeft > 1 && !(Try(Nothing) is { IsRead: true } start && start.CountOf(doubt) > 0));
        var better = doubts.Select(doubt => Explore(offer.Whole, end, doubt, doubt.Candidates.Where(step => step.Flags.All(flag => flag.Sorts)), stepsLeft - 1).FirstOrDefault())
            .FirstOrDefault(next => next?.End is { } other && other.Oddness < end.Oddness && other.ReadCount >= end.ReadCount / 2);
        return better is null ? offer : better with { Remedy = offer.Remedy.And(better.Remedy), Steps = better.Steps + 1 };
    }

    private List<Offer> Confirmed(List<Offer> offers)
    {
        // The ways to keep one try are a choice of their own, which must not be crowded out.
        var best = offers.Except(offers.Where(offer => !offer.Keeps).Skip(MostOffered)).ToList();
        if (_sample.CutRoles.Count == 0 || _whole.ByteCount > MostBytesConfirmed || !best.Exists(offer => offer.Whole.ChangesCounts))
        {
            return best;
        }

        var known = _pass.Findings.Warnings.Select(warning => warning.Topic).ToHashSet();
        var tried = best.Select(offer => (Offer: offer, Trial: offer.End is null ? null : Read(_whole, offer.Whole)));
        var passed = tried.Where(each => each.Trial is not { IsRead: true } trial || trial.Obstacles.All(obstacle => known.Contains(obstacle.Topic)));
        return Offer.Ranked([.. passed.Select(each => each.Offer with { End = each.Trial is { IsRead: true } ? each.Trial : null })]);
    }

    /// <summary>Null once the search has taken as long as it may.</summary>
    private Trial? Try(Remedy remedy)
    {
        var key = string.Join('\n', remedy.Flags.OrderBy(flag => flag.Name, StringComparer.Ordinal));
        if (!_trials.TryGetValue(key, out var trial) && (_trials.Count < _lastTrial || remedy == Nothing))
        {
            _trials[key] = trial = Read(_sample, remedy);
        }

        return trial;
    }

    /// <summary>A rate that the user must fill in changes only the times, so any will do. Null if the flags contradict each other.</summary>
    private Trial? Read(StudySources sources, Remedy remedy)
    {
        try
        {
            var filledIn = new Remedy([.. remedy.Flags.Select(flag => flag.IsTemplate ? new FlagChange(flag.Name, "1") : flag)]);
            return new Trial(sources, filledIn.ApplyTo(_options), knowsTimes: !remedy.IsTemplate);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
