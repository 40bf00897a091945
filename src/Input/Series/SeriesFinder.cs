using System.Globalization;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Series;

/// <summary>Tells which lists of a table of trials are the ratings and their times, or says what flag would.</summary>
internal sealed class SeriesFinder(TrialScan scan)
{
    /// <summary>A shorter list with no telling name is as likely a position, a colour or the keys that were pressed.</summary>
    private const int LongSeries = 8;

    private const int MostOffered = 12;

    private string Place => scan.Table.Place(scan.Header.Number);

    /// <summary>Null if the table's ratings are in no list.</summary>
    public Track? FindRating()
    {
        // A list that was not stacked is the same for all the trials of its row.
        var tracks = scan.Tracks.FindAll(track => scan.Stack is null || track.Column > scan.Stack.PartColumn);
        var chosen = scan.Chosen(ColumnRole.Rating, tracks);
        var chosenTime = scan.Chosen(ColumnRole.Time, scan.Tracks);
        var candidates = (chosen.Count > 0 ? chosen : UnchosenCandidates(tracks))
            .FindAll(track => chosenTime is not [var time] || track != time)
            .Preferring(track => track.IsNumeric)
            .Preferring(track => !track.IsNamedAsTime)
            .Preferring(track => track.LongestCount >= LongSeries)
            .Preferring(track => track.IsNamedAsRating)
            .Preferring(track => HeaderWords.MentionsRating(track.Header))
            .Preferring(track => !track.Rises)
            .Preferring(track => IsHistory(track) && track.Key == "1");
        if (candidates.Find(track => track.MixedRow is not null) is { MixedRow: { } row } mixed)
        {
            throw new UnreadableException($"{scan.Table.Place(row)}, {Phrase.Column(mixed.Column, mixed.Header)}", ListCell.Mixed);
        }

        return Only(ColumnRole.Rating, candidates);
    }

    /// <summary>Null if --rate gives the times.</summary>
    public Track? FindTime(Track rating)
    {
        if (scan.Chosen(ColumnRole.Time, scan.Tracks.FindAll(track => track != rating)) is { Count: > 0 } chosen)
        {
            return Only(ColumnRole.Time, chosen.Preferring(track => track.Column == rating.Column));
        }

        // Where each scale has its own times, those of valence_ratings are valence_times.
        var beside = scan.Tracks.Where(track => track.RunsBeside(rating))
            .OrderByDescending(track => HeaderWords.Words(track.Header).Intersect(HeaderWords.Words(rating.Header)).Count())
            .ToList();
        var hasRate = scan.Rules.RateHz is not null;
        var candidates = beside.FindAll(track => (track.IsNamedAsTime && (track.IsNumeric || !hasRate)) || IsTimeOfPair(track, rating))
            .Preferring(track => track.Column == rating.Column)
            .Preferring(track => track.Rises);
        if (candidates.Count == 0 && rating.IsFlattened)
        {
            var cause = $"{Phrase.Quote(rating.Label)} seems to hold times between its ratings, as pairs do that have lost their brackets.";
            throw new UnreadableException(Place, $"{cause} Save the data as JSON, or the times in a column of their own.");
        }

        if (candidates.Count > 0 || hasRate)
        {
            return Only(ColumnRole.Time, candidates);
        }

        var remedies = Choices(ColumnRole.Time, beside.FindAll(track => track.Rises)).Append(RateRemedy());
        throw new UnreadableException(Place, $"{Phrase.Quote(rating.Label)} holds series, and no list is named as their times.", [.. remedies]);
    }

    private static IEnumerable<Remedy> Choices(ColumnRole role, List<Track> tracks) =>
        tracks.Take(MostOffered).Select(track => Remedy.Use(FlagName.Columns, $"{ColumnChoice.Word(role)}={track.Label}"));

    /// <summary>PsychoPy's history lists (rating, time).</summary>
    private static bool IsHistory(Track track) => track.IsInTuple && track.Header.EndsWith("history", StringComparison.OrdinalIgnoreCase);

    private static bool IsTimeOfPair(Track track, Track rating) => track.IsInTuple && track.Column == rating.Column && (track.Rises || IsHistory(track));

    private List<Track> UnchosenCandidates(List<Track> tracks)
    {
        var choices = scan.Choices(ColumnRole.Rating);
        var numberColumns = scan.Header.Cells.Index().Where(label => IsFilledWithNumbers(label.Index)).ToList();
        if (numberColumns.Exists(label => choices.Exists(choice => TrialScan.Fits(choice, label.Item, label.Index))))
        {
            return [];
        }

        var numeric = tracks.FindAll(track => track.CouldBeRatings && !track.IsNamedAsTime);
        if (scan.Body.Count() >= LongSeries && numberColumns.Exists(label => HeadsSamples(label.Item)))
        {
            return numeric.FindAll(track => IsNamed(track) && track.LongestCount >= LongSeries && (!track.IsBare || TrialScan.IsFromExperiment(scan.Table)));
        }

        // Where the ratings have been asked for by name, the mouse's positions do not take their place.
        var takesAnyName = scan.Rules.WantedRatingHeader(scan.Table.Role) is null;
        return numeric.FindAll(track => IsNamed(track) || (takesAnyName && track.LongestCount >= LongSeries));

        static bool IsNamed(Track track) => track.IsNamedAsRating || HeaderWords.MentionsRating(track.Header) || IsHistory(track);
    }

    /// <summary>Whether numbers under this header suggest that each row is a sample already. jsPsych gives every trial a time and a response.</summary>
    private bool HeadsSamples(string label) =>
        HeaderWords.Meaning(label) is { Role: ColumnRole.Rating or ColumnRole.Time, IsClear: true }
        && !(label is "time_elapsed" or "response" && TrialScan.IsFromExperiment(scan.Table));

    private bool IsFilledWithNumbers(int column) => scan.Body.Count(row => Numeral.TryParse(row[column], out _)) > 0.75 * scan.Body.Count();

    private Track? Only(ColumnRole role, List<Track> candidates)
    {
        if (candidates.Count < 2)
        {
            return candidates.FirstOrDefault();
        }

        var cause = $"the {ColumnChoice.Word(role)} could be in any of the lists {Phrase.Names(candidates.Select(track => track.Label))}.";
        var stackings = role == ColumnRole.Rating && scan.Stack is null ? new StackRemedies(scan).For(candidates) : [];
        throw new UnreadableException(Place, cause, [.. stackings, .. Choices(role, candidates)]);
    }

    /// <summary>PsychoPy saves the rate of the screen, at which a list that grows on every frame is sampled.</summary>
    private Remedy RateRemedy()
    {
        var column = Array.IndexOf(scan.Header.Cells, "frameRate");
        var rates = scan.Body.Select(row => column >= 0 && Numeral.TryParse(row[column], out var rate) ? Math.Round(rate.Value) : 0);
        var measured = rates.FirstOrDefault(rate => rate > 0);
        return measured > 0
            ? Remedy.Use(FlagName.Rate, measured.ToString(CultureInfo.InvariantCulture), "If there is one sample for each frame of the screen")
            : Remedy.Ask(FlagName.Rate, "HZ", "If they are evenly spaced, at HZ samples a second");
    }
}

/// <summary>Proposes the entries of --columns that stack a table and say what its groups of columns stand for.</summary>
internal sealed class StackRemedies(TrialScan scan)
{
    private const int MostTried = 40;
    private const int MostOffered = 6;

    private readonly List<ColumnFamily> _families = ColumnFamily.AllOf(scan.Header.Cells);

    /// <summary>The ways to read several of these lists. Their order decides only between those that the trial finds equally good.</summary>
    public List<Remedy> For(List<Track> lists)
    {
        var columns = lists.Select(track => track.Column).ToHashSet();
        var families = _families.Select(family => family.Within(columns.Contains))
            .Where(family => family.Members.Count > 1 && !VariesInScale(family) && !(family.Label == "*" && TrialScan.IsFromExperiment(scan.Table)))
            .OrderByDescending(family => (family.Members.Count, family.Label.Length))
            .Take(MostTried)
            .ToList();

        // Times or names that come in the same groups show which part of the headers tells the trials apart.
        families = families.Preferring(family => family.Companions(_families).Exists(other => !other.Columns.Any(columns.Contains)));
        return For(families, RatingEntries);

        IEnumerable<string> RatingEntries(ColumnFamily family) => family.Label == "*"
            ? [""]
            : lists.Where(track => track.Column == family.Members[0].Column).Select(track => $"rating={family.Label}{track.Label[track.Header.Length..]},");
    }

    /// <summary>For a table that --columns stacks already.</summary>
    public List<Remedy> For(ColumnFamily lead) => For([lead], _ => [""]);

    /// <summary>Valence and arousal are two scales, and neither two stimuli nor two people.</summary>
    private static bool VariesInScale(ColumnFamily family) =>
        family.Members.DistinctBy(member => HeaderWords.Words(member.Part).Find(HeaderWords.IsScale)).Count() > 1;

    /// <summary>As movie*_id and trial*_name do. "Name" alone is among the perceiver's words.</summary>
    private static bool NamesSomething(ColumnFamily family) => HeaderWords.Words(family.Label).TakeLast(1).Append(family.Label)
        .Any(text => HeaderWords.Meaning(text)?.Role is ColumnRole.Stimulus or ColumnRole.Perceiver);

    private List<Remedy> For(List<ColumnFamily> families, Func<ColumnFamily, IEnumerable<string>> ratingEntries)
    {
        var byNames = (
            from family in families.DistinctBy(family => string.Join(',', family.Columns))
            from names in family.Companions(_families).FindAll(HoldsNames).Preferring(NamesSomething)
            where scan.LackedRoles.Contains(ColumnRole.Stimulus)
            from rating in ratingEntries(family)
            select (names, Remedy: Remedy.Use(FlagName.Columns, $"{rating}stimulus={names.Label}", $"If {Phrase.Quote(names.Label)} names each stimulus"))
        ).Take(MostOffered).ToList();

        // Where the order of the stimuli was random, the headers give only their places in it.
        if (byNames.Exists(proposal => NamesSomething(proposal.names)))
        {
            return [.. byNames.Select(proposal => proposal.Remedy)];
        }

        // As a name, clip1 is likelier than 1.
        var wholeWordsFirst = families.OrderBy(family => (-family.Members.Count, SplitsWord(family.Label))).ToList();
        return [
            .. byNames.Select(proposal => proposal.Remedy),
            .. ByHeaders(ColumnRole.Stimulus, wholeWordsFirst).Take(MostOffered),
            .. ByHeaders(ColumnRole.Perceiver, wholeWordsFirst.Take(1)),
            .. ByHeaders(ColumnRole.Session, wholeWordsFirst.Take(1))];

        // Without the kind of file, the stimuli would be taken from the other side's headers too.
        IEnumerable<Remedy> ByHeaders(ColumnRole role, IEnumerable<ColumnFamily> leads) =>
            from family in leads
            where scan.LackedRoles.Contains(role)
            from rating in ratingEntries(family)
            let word = ColumnChoice.Word(role)
            let entry = $"{rating}{(role == ColumnRole.Stimulus ? $"{scan.Table.Role}." : "")}{word}={ColumnChoice.Headers}"
            select Remedy.Use(FlagName.Columns, entry, $"If {Phrase.Quote(family.Members[0].Part)} is a {word}");

        static bool SplitsWord(string label) => label.IndexOf('*') is > 0 and var star && char.IsLetter(label[star - 1]);
    }

    private bool HoldsNames(ColumnFamily family)
    {
        var cells = scan.Body.SelectMany(row => family.Columns.Select(column => row[column]));
        var hasText = cells.Any(cell => !scan.Rules.Missing.Contains(cell) && !TimeSyntax.IsNumberOrTime(cell));
        return (hasText || NamesSomething(family)) && !scan.Tracks.Exists(track => track.IsNumeric && family.Columns.Contains(track.Column));
    }
}
