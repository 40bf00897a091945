using System.Globalization;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Series;

/// <summary>Tells which lists of a table of trials are the ratings and their times, or says what flag would.</summary>
internal sealed class SeriesFinder(Table table, TrialScan scan, ReadingRules rules)
{
    /// <summary>A shorter list with no telling name is as likely a position, a colour or the keys that were pressed.</summary>
    private const int LongSeries = 8;

    private const int MostOffered = 4;

    /// <summary>The columns that each hold the lists of one stimulus. None unless --columns says that the headers name the stimuli.</summary>
    public int[] FindStimulusColumns()
    {
        if (HasStimulusColumn() || !rules.Choices(table.Role, ColumnRole.Stimulus).Exists(choice => choice.MeansHeaders))
        {
            return [];
        }

        var times = Chosen(ColumnRole.Time, scan.Tracks);
        var ratings = Numeric().Where(track => !times.Contains(track) && !(track.IsNamedAsTime && track.Rises));
        return [.. ratings.Where(track => track.LongestCount >= RawCurve.FewestSamples).Select(track => track.Column).Distinct().Order()];
    }

    /// <summary>Null if the table's ratings are in no list.</summary>
    public Track? FindRating()
    {
        var chosen = Chosen(ColumnRole.Rating, scan.Tracks);
        var chosenTime = Chosen(ColumnRole.Time, scan.Tracks);
        var candidates = (chosen.Count > 0 ? chosen : UnchosenCandidates()).FindAll(track => chosenTime is not [var time] || track != time);
        candidates = Preferring(candidates, track => track.IsNumeric);
        candidates = Preferring(candidates, track => !track.IsNamedAsTime);
        candidates = Preferring(candidates, track => track.LongestCount >= LongSeries);
        candidates = Preferring(candidates, track => track.IsNamedAsRating);
        candidates = Preferring(candidates, track => HeaderWords.MentionsRating(track.Header));
        candidates = Preferring(candidates, track => !track.Rises);

        // PsychoPy's history lists (rating, time).
        candidates = Preferring(candidates, track => IsHistory(track) && track.Key == "1");
        if (candidates.Find(track => scan.MixedRows.ContainsKey(track.Column)) is { } mixed)
        {
            throw new UnreadableException($"{table.Place(scan.MixedRows[mixed.Column])}, {Phrase.Column(mixed.Column, mixed.Header)}", ListCell.Mixed);
        }

        var couldBeWide = candidates.DistinctBy(track => track.Column).Count() > 1 && !HasStimulusColumn() && !TrialScan.IsFromExperiment(table);
        var wide = Remedy.Use(FlagName.Columns, $"{table.Role}.stimulus={ColumnChoice.Headers}", "If each column is a stimulus");

        // An experiment's calibration and settings leave lists too, but far fewer numbers.
        var most = candidates.Select(track => track.NumberCount).DefaultIfEmpty().Max();
        return Only(ColumnRole.Rating, [.. candidates.OrderBy(track => 2 * track.NumberCount < most)], couldBeWide ? [wide] : []);
    }

    /// <summary>Null if --rate gives the times.</summary>
    public Track? FindTime(Track rating)
    {
        if (Chosen(ColumnRole.Time, scan.Tracks.FindAll(track => track != rating)) is { Count: > 0 } chosen)
        {
            return Only(ColumnRole.Time, Preferring(chosen, track => track.Column == rating.Column));
        }

        var beside = scan.Tracks.FindAll(track => track.RunsBeside(rating));
        var candidates = beside.FindAll(track => (track.IsNamedAsTime && (track.IsNumeric || rules.RateHz is null)) || IsTimeOfPair(track, rating));
        candidates = Preferring(Preferring(candidates, track => track.Column == rating.Column), track => track.Rises);
        if (candidates.Count == 0 && rating.IsFlattened)
        {
            var cause = $"{Phrase.Quote(rating.Label)} seems to hold times between its ratings, as pairs do that have lost their brackets.";
            throw new UnreadableException(table.Place(scan.Header.Number), $"{cause} Save the data as JSON, or the times in a column of their own.");
        }

        if (candidates.Count > 0 || rules.RateHz is not null)
        {
            return Only(ColumnRole.Time, candidates);
        }

        var rising = beside.Where(track => track.Rises).Take(MostOffered);
        var remedies = rising.Select(track => Choose(ColumnRole.Time, track, $"If {Phrase.Quote(track.Label)} holds them"));
        throw new UnreadableException(
            table.Place(scan.Header.Number), $"{Phrase.Quote(rating.Label)} holds series, and no list is named as their times.", [.. remedies, RateRemedy()]);
    }

    private static List<Track> Preferring(List<Track> tracks, Predicate<Track> test) => tracks.Exists(test) ? tracks.FindAll(test) : tracks;

    private static bool IsHistory(Track track) => track.IsInTuple && track.Header.EndsWith("history", StringComparison.OrdinalIgnoreCase);

    private static bool IsTimeOfPair(Track track, Track rating) => track.IsInTuple && track.Column == rating.Column && (track.Rises || IsHistory(track));

    private List<Track> Numeric() => scan.Tracks.FindAll(track => track is { IsNumeric: true, IsCounter: false, LongestCount: > 1 });

    private bool HasStimulusColumn() => scan.Header.Cells.Any(label => HeaderWords.Meaning(label) is { Role: ColumnRole.Stimulus, IsClear: true });

    private List<Track> UnchosenCandidates()
    {
        var choices = rules.Choices(table.Role, ColumnRole.Rating);
        var numberColumns = scan.Header.Cells.Index().Where(label => IsFilledWithNumbers(label.Index)).ToList();
        if (numberColumns.Exists(label => choices.Exists(choice => new Track(label.Index, label.Item, "").Fits(choice))))
        {
            return [];
        }

        var numeric = Numeric().FindAll(track => !track.IsNamedAsTime);
        if (scan.Body.Count() >= LongSeries && numberColumns.Exists(label => HeadsSamples(label.Item)))
        {
            return numeric.FindAll(track => IsNamed(track) && track.LongestCount >= LongSeries && (!track.IsBare || TrialScan.IsFromExperiment(table)));
        }

        // Where the ratings have been asked for by name, the mouse's positions do not take their place.
        var takesAnyName = rules.WantedRatingHeader(table.Role) is null;
        return numeric.FindAll(track => IsNamed(track) || (takesAnyName && track.LongestCount >= LongSeries));

        static bool IsNamed(Track track) => track.IsNamedAsRating || HeaderWords.MentionsRating(track.Header) || IsHistory(track);
    }

    /// <summary>Whether numbers under this header suggest that each row is a sample already. jsPsych gives every trial a time and a response.</summary>
    private bool HeadsSamples(string label) =>
        HeaderWords.Meaning(label) is { Role: ColumnRole.Rating or ColumnRole.Time, IsClear: true }
        && !(label is "time_elapsed" or "response" && TrialScan.IsFromExperiment(table));

    private bool IsFilledWithNumbers(int column) => scan.Body.Count(row => Numeral.TryParse(row[column], out _)) > 0.75 * scan.Body.Count();

    /// <summary>The tracks that the first fitting entry of --columns names. An entry for a column of pairs or records names several.</summary>
    private List<Track> Chosen(ColumnRole role, List<Track> tracks)
    {
        if (rules.Choices(table.Role, role).Find(choice => tracks.Exists(track => track.Fits(choice))) is not { } choice)
        {
            return [];
        }

        choice.Used = true;
        return Preferring(tracks.FindAll(track => track.Fits(choice)), track => track.Label == choice.Column && track.IsNumeric);
    }

    private Track? Only(ColumnRole role, List<Track> candidates, params IEnumerable<Remedy> alternatives)
    {
        if (candidates.Count < 2)
        {
            return candidates.FirstOrDefault();
        }

        var cause = $"the {ColumnChoice.Word(role)} could be in any of the lists {Phrase.Names(candidates.Select(track => track.Label))}.";
        var choices = candidates.Take(MostOffered).Select(track => Choose(role, track));
        throw new UnreadableException(table.Place(scan.Header.Number), cause, [.. choices, .. alternatives]);
    }

    private static Remedy Choose(ColumnRole role, Track track, string? description = null) =>
        Remedy.Use(FlagName.Columns, $"{ColumnChoice.Word(role)}={track.Label}", description);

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
