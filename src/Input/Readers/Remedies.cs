namespace Empalign.Input.Readers;

/// <summary>Replaces the candidates of a pass's findings by remedies that were tried, or says that no reading passes.</summary>
internal sealed class Remedies
{
    private const string LongCsv = "The sure way is a long CSV file with a row for each sample: "
        + "the header perceiver,stimulus,time,rating, and rows such as p01,clip1,0.5,7.";

    private const int MostOffered = 4;

    private readonly StudyPass _pass;
    private readonly Trials _trials;

    /// <summary>The best remedies of the problems so far. Each problem's are sought with these, so that all can be taken together.</summary>
    private Remedy _earlier = Remedy.Nothing;

    private Remedies(StudyPass pass, Trials trials) => (_pass, _trials) = (pass, trials);

    private bool IsRefused => _pass.Findings.ProblemCount > 0;

    public static List<Finding> For(IReadOnlyList<Finding> findings, StudyPass pass, StudySources sources, InputOptions options)
    {
        var oneOfEachKind = pass.Sides.SelectMany(side => side.Set.Readings).Select(reading => reading.Header.Table.Path);
        var trials = new Trials(sources, options, [.. findings.Select(finding => finding.Place), .. oneOfEachKind]);
        return [.. findings.Select(new Remedies(pass, trials).Mend)];
    }

    private Finding Mend(Finding finding)
    {
        // Where a data set's recordings cannot be read, those of another kind may be the ratings.
        var otherKinds = _pass.Sides.Where(side => finding.OpenRole is not null && !side.IsMostlyRead).SelectMany(side => side.FileSet.OtherKinds);
        var candidates = finding.Candidates.Concat(otherKinds).ToLookup(Trials.CanTry);
        var search = new RemedySearch(_trials, finding);
        var offers = candidates[true].Any() ? Confirmed(Offers(search, finding, candidates[true])) : [];
        var tried = offers.Select(offer => offer.Remedy with { Outcome = offer.Whole.ChangesCounts ? offer.End?.Outcome : null });
        var mended = finding with { Remedies = [.. tried, .. candidates[false]], Propose = null };

        var isAboutReading = finding.OpenRole is not null || candidates[true].Any(candidate => candidate.ChangesCounts);
        if (!IsRefused || !isAboutReading || mended.Remedies.Count > 0)
        {
            return mended;
        }

        var nothing = finding.OpenRole is null ? "No other reading passes the checks." : $"No column or name is a {finding.OpenRole} that passes the checks.";
        var why = search.FirstFailure is var (remedy, obstacle) ? $" With {remedy.Arguments}, {obstacle.Cause}" : "";
        return mended with { Cause = $"{finding.Cause} {nothing}{why} {LongCsv}" };
    }

    private List<Offer> Offers(RemedySearch search, Finding finding, IEnumerable<Remedy> candidates)
    {
        if (!IsRefused)
        {
            // A study that could be read is never traded for one that is more in doubt.
            var start = _trials.Start;
            var isSound = start is { IsRead: true, Obstacles: [] };
            return search.From(Remedy.Nothing, candidates).FindAll(offer => !isSound || offer.End?.Doubts.Count <= start.Doubts.Count);
        }

        var isMendedAlready = _trials.Start.CountOf(finding) > 0 && _trials.Of(_earlier)?.CountOf(finding) == 0;
        if (isMendedAlready)
        {
            return search.From(Remedy.Nothing, [_earlier]);
        }

        var offers = search.From(_earlier, candidates);
        _earlier = offers.Count > 0 ? _earlier.And(offers[0].Remedy) : _earlier;
        return offers;
    }

    /// <summary>The best few, judged again on the whole study if they were found on a sample and that is quick.</summary>
    private List<Offer> Confirmed(List<Offer> offers)
    {
        var best = offers.Except(offers.Where(offer => !offer.Keeps).Skip(MostOffered)).ToList();
        if (!_trials.CanConfirm || !best.Exists(offer => offer.Whole.ChangesCounts))
        {
            return best;
        }

        var known = _pass.Findings.Warnings.Select(warning => warning.Topic).ToHashSet();
        var confirmed = best.Select(offer => offer with { End = offer.End is not null && _trials.OfWhole(offer.Whole) is { IsRead: true } end ? end : null });
        return Offer.Ranked([.. confirmed.Where(offer => offer.End?.Obstacles.All(obstacle => known.Contains(obstacle.Topic)) != false)]);
    }
}
