namespace Empalign.Input.Readers;

/// <summary>Replaces the candidates of a pass's findings by remedies that were tried, or says that no reading passes.</summary>
internal sealed class Remedies(StudyPass pass, StudySources sampled, StudySources whole, InputOptions options)
{
    private const string LongCsv = "The sure way is a long CSV file with a row for each sample: "
        + "the header perceiver,stimulus,time,rating, and rows such as p01,clip1,0.5,7.";

    private const int MostOffered = 4;
    private const int MostPlacesSampled = 8;

    /// <summary>Beyond this much input, the user would wait longer for the message than reading it all again is worth.</summary>
    private const long MostBytesReadAgain = 32 << 20;

    private readonly Trials _sample = new(sampled, options);
    private readonly Trials _whole = new(whole, options);

    /// <summary>The best remedies of the problems so far. Each problem's are sought with these, so that all can be taken together.</summary>
    private Remedy _earlier = Remedy.Nothing;

    private bool IsRefused => pass.Findings.ProblemCount > 0;

    private bool SampleIsCut => sampled.CutRoles.Count > 0;

    private bool CanReadWhole => SampleIsCut && sampled.ByteCount <= MostBytesReadAgain && _whole.Work < RemedySearch.MostWork;

    public static List<Finding> For(IReadOnlyList<Finding> findings, StudyPass pass, StudySources sources, InputOptions options)
    {
        var oneOfEachKind = pass.Sides.SelectMany(side => side.Set.Readings).Select(reading => reading.Header.Table.Path);
        var places = findings.Select(finding => finding.Place).Take(MostPlacesSampled).Concat(oneOfEachKind);
        var whole = sources with { IsTrial = true };
        return [.. findings.Select(new Remedies(pass, whole with { SampledPlaces = [.. places], CutRoles = [] }, whole, options).Mend)];
    }

    /// <summary>A sample judges a finding only if it shows that finding too. Otherwise, or if nothing passes on it, the whole study does.</summary>
    private Finding Mend(Finding finding)
    {
        // Where a data set's recordings cannot be read, those of another kind may be the ratings.
        var otherKinds = pass.Sides.Where(side => finding.OpenRole is not null && !side.IsMostlyRead).SelectMany(side => side.FileSet.OtherKinds);
        List<Remedy> candidates = [.. finding.Candidates, .. otherKinds];
        var (triable, templates) = (candidates.FindAll(Trials.CanTry), candidates.FindAll(candidate => !Trials.CanTry(candidate)));
        var sampleJudges = triable.Count == 0 || _sample.Start.CountOf(finding) > 0 || !SampleIsCut;
        if (!sampleJudges && !CanReadWhole)
        {
            return Untried(finding, candidates);
        }

        var search = new RemedySearch(_sample, finding);
        var offers = sampleJudges && triable.Count > 0 ? Confirmed(Offers(_sample, search, finding, triable), finding) : [];
        if (offers.Count == 0 && triable.Count > 0 && CanReadWhole)
        {
            search = new RemedySearch(_whole, finding);
            offers = Offers(_whole, search, finding, triable);
        }

        _earlier = IsRefused && offers.Count > 0 && offers[0].Remedy != _earlier ? _earlier.And(offers[0].Remedy) : _earlier;
        var mended = finding with { Remedies = [.. offers.Select(offer => offer.Counted), .. templates], Propose = null };
        var isAboutReading = finding.OpenRole is not null || triable.Exists(candidate => candidate.ChangesCounts);
        return IsRefused && isAboutReading && mended.Remedies.Count == 0 ? WithFailure(mended, search) : mended;
    }

    /// <summary>Its own remedies rest on what was seen in the whole study. A proposal to sort the ratings anew is only a possibility.</summary>
    private Finding Untried(Finding finding, List<Remedy> candidates)
    {
        var untried = finding.Remedies.Union(candidates.Where(candidate => !candidate.Flags.Any(flag => flag.Sorts)));
        var cause = IsRefused && !untried.Any() ? $"{finding.Cause} {LongCsv}" : finding.Cause;
        return finding with { Cause = cause, Remedies = [.. untried.Select(remedy => remedy with { IsUntried = !remedy.IsTemplate })], Propose = null };
    }

    private Finding WithFailure(Finding finding, RemedySearch search)
    {
        var nothing = finding.OpenRole switch
        {
            _ when _sample.Work >= RemedySearch.MostWork || _whole.Work >= RemedySearch.MostWork => "None of the readings that were tried passes the checks.",
            null => "No other reading passes the checks.",
            var role => $"No column or name is a {role} that passes the checks.",
        };
        var why = search.FirstFailure is var (remedy, obstacle) ? $" With {remedy.Arguments}, {obstacle.Cause}" : "";
        return finding with { Cause = $"{finding.Cause} {nothing}{why} {LongCsv}" };
    }

    /// <summary>The best few.</summary>
    private List<Offer> Offers(Trials trials, RemedySearch search, Finding finding, IEnumerable<Remedy> candidates)
    {
        var start = trials.Start;
        var isMendedAlready = start.CountOf(finding) > 0 && trials.Of(_earlier)?.CountOf(finding) == 0;
        var offers = isMendedAlready ? search.From(Remedy.Nothing, [_earlier]) : search.From(_earlier, candidates);

        // A study that could be read is never traded for one that is more in doubt.
        var isSound = !IsRefused && start is { IsRead: true, Obstacles: [] };
        offers = offers.FindAll(offer => !isSound || offer.End?.Doubts.Count <= start.Doubts.Count);
        return [.. offers.Except(offers.Where(offer => !offer.Keeps).Skip(MostOffered))];
    }

    /// <summary>Judges again on the whole study what was found on a sample, if that is quick and may give other counts.</summary>
    private List<Offer> Confirmed(List<Offer> offers, Finding finding)
    {
        if (!CanReadWhole || !offers.Exists(offer => offer.Whole.ChangesCounts))
        {
            return offers;
        }

        var known = pass.Findings.Problems.Concat(pass.Findings.Warnings).Select(each => each.Topic).ToHashSet();
        var confirmed =
            from offer in offers
            let end = _whole.Of(offer.Whole)
            where end is not null && end.CountOf(finding) <= finding.MorePlaces
            where end.Obstacles.All(obstacle => known.Contains(obstacle.Topic))
            select offer with { End = end.IsRead && offer.End is not null ? end : null };
        return Offer.Ranked([.. confirmed]);
    }
}
