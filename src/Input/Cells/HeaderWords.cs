namespace Empalign.Input.Cells;

/// <summary>What a column holds.</summary>
internal enum ColumnRole
{
    Perceiver,
    Stimulus,
    Time,
    Rating,
    Group,
    Session,
    Partner,

    /// <summary>Nothing: it is no curve of its wide table.</summary>
    Ignore,
}

/// <summary>What a header says that its column holds. A word such as "id" is not clear, and counts only when no clear word does.</summary>
internal sealed record HeaderMeaning(ColumnRole Role, bool IsClear);

/// <summary>What the header of a column without a role suggests about the rows that share a value in it. Later ones say more.</summary>
internal enum SpareSense
{
    None,

    /// <summary>They belong to one couple, team or recording.</summary>
    Party,

    /// <summary>They are one try, or else one part of a rating.</summary>
    Part,

    /// <summary>They are one try or sitting.</summary>
    Occasion,
}

/// <summary>The words that labs put in headers.</summary>
internal static class HeaderWords
{
    private static readonly HashSet<string> IdSuffixes = Set("id ids name number no nr num code file");
    private static readonly HashSet<string> TimeFillers = Set("in hh mm ss h m f ff fff elapsed video clip movie stimulus");
    private static readonly HashSet<string> Counters =
        Set("index idx row rowid rownumber sample samplenumber datapoint frame framenumber timepoint bin obs n no nr x unnamed0");

    private static readonly HashSet<string> AboutRating = Set("rt time onset duration scale min max id order number type");
    private static readonly HashSet<string> SeriesWords = Set("rating ratings value values response responses resp score scores slider dial");
    private static readonly HashSet<string> Totals = Set("total totals sum mean average avg median sd consensus target self truth");
    private static readonly HashSet<string> OccasionWords = Set("session sess ses visit wave attempt try take occasion repeat repetition retest viewing");
    private static readonly HashSet<string> SessionWords = Set("session condition visit wave");
    private static readonly HashSet<string> PartWords = Set("condition cond trial run block round phase rep pass day date dimension scale axis");
    private static readonly HashSet<string> PartyWords = Set("couple dyad pair triad family team conversation interaction discussion");
    private static readonly HashSet<string> FirstOccasions = Set("pre pretest before baseline first");
    private static readonly HashSet<string> LaterOccasions = Set("post posttest after followup fu second mid run day week time t tp");

    private static readonly Dictionary<string, HeaderMeaning> Meanings = Table(
        (ColumnRole.Perceiver, "perceiver participant subject rater observer annotator judge respondent viewer listener coder pid subj ppt",
            "id sub sid pp part person user name"),
        (ColumnRole.Stimulus, "stimulus stimuli stim video clip movie film", "vid target file filename media multimedia recording item story song"),
        (ColumnRole.Time, "time times second seconds millisecond milliseconds elapsedtime videotime",
            "t mediatimes timestamp timestamps timecode elapsed onset sec secs ms msec minute minutes"),
        (ColumnRole.Rating, "rating ratings value values response resp score data slider slidervalue sliderposition",
            "valence arousal dominance intensity affect y"),
        (ColumnRole.Group, "group stimulusgroup", "grp"));

    public static HeaderMeaning? Meaning(string label)
    {
        if (label.Length > 100 || !label.Any(char.IsLetter))
        {
            return null;
        }

        var words = Words(WithoutBrackets(label));
        if (Meanings.TryGetValue(string.Concat(words), out var meaning))
        {
            return meaning;
        }

        var endsLikeId = words is [.., var last] && IdSuffixes.Contains(last);
        if (endsLikeId && Meanings.TryGetValue(string.Concat(words[..^1]), out meaning) && meaning.Role is not (ColumnRole.Time or ColumnRole.Rating))
        {
            return meaning;
        }

        var timeWords = words.FindAll(word => !TimeFillers.Contains(word) && TimeSyntax.SecondsPerUnit(word) is null);
        if (Meanings.TryGetValue(string.Concat(timeWords), out meaning) && meaning.Role == ColumnRole.Time)
        {
            return meaning;
        }

        return words.Contains("rating") && !words.Exists(AboutRating.Contains) ? new(ColumnRole.Rating, IsClear: true) : null;
    }

    /// <summary>For the looser names of lists, such as slider.time or rating_times.</summary>
    public static bool MentionsTime(string label) =>
        Meaning(label)?.Role == ColumnRole.Time || Words(label).Exists(word => Meanings.GetValueOrDefault(word)?.Role == ColumnRole.Time);

    /// <summary>For the looser names of lists, such as slider.history or valence_ratings.</summary>
    public static bool MentionsRating(string label) =>
        Words(label) is var words && words.Exists(SeriesWords.Contains) && !words.Exists(AboutRating.Contains);

    /// <summary>Whether a column that is not clearly the perceiver's is worth offering as that, as prolific_pid or workerId is.</summary>
    public static bool MentionsPerceiver(string label) =>
        Words(label).Exists(word => word is "worker" or "prolific" or "id" || Meaning(word) is { Role: ColumnRole.Perceiver, IsClear: true });

    /// <summary>The words by which a header says what was measured, such as "valence" or "dial".</summary>
    public static IEnumerable<string> Measures(string label) =>
        Words(label).Where(word => SeriesWords.Contains(word) || Meanings.GetValueOrDefault(word)?.Role == ColumnRole.Rating);

    /// <summary>Whether it is a word such as "valence", and not one such as "rating" that any scale may have.</summary>
    public static bool IsScale(string name) => Meaning(name) is { Role: ColumnRole.Rating, IsClear: false };

    /// <summary>Whether a header is about the rating or the trial, as "rt" and "duration" are, and so is worth no trial as the rating.</summary>
    public static bool IsBookkeeping(string label) =>
        !MentionsRating(label) && (IsTrait(label) || Words(label).Exists(word => AboutRating.Contains(word) && word != "scale"));

    /// <summary>Whether the header is that of something that people have, and that does not name them.</summary>
    public static bool IsTrait(string label) => Key(label) is "age" or "gender" or "sex";

    /// <summary>What a name says of itself: p01 is a person, clip2 a stimulus and "post" a session. Null if it says nothing.</summary>
    public static ColumnRole? RoleOfName(string name)
    {
        var word = string.Concat(name.Where(char.IsLetter)).ToLowerInvariant();
        if (OccasionWords.Contains(word) || FirstOccasions.Contains(word) || LaterOccasions.Contains(word))
        {
            return ColumnRole.Session;
        }

        var role = word is "p" ? ColumnRole.Perceiver : Meanings.GetValueOrDefault(word)?.Role;
        return role is ColumnRole.Perceiver or ColumnRole.Stimulus && name.Any(char.IsDigit) ? role : null;
    }

    public static SpareSense Sense(string label)
    {
        // "session_id" is the session, and "session_time" is not.
        var word = Words(WithoutBrackets(label)).LastOrDefault(word => !IdSuffixes.Contains(word)) ?? "";
        return word switch
        {
            _ when OccasionWords.Contains(word) => SpareSense.Occasion,
            _ when PartWords.Contains(word) => SpareSense.Part,
            _ when PartyWords.Contains(word) || Meaning(label)?.Role == ColumnRole.Stimulus => SpareSense.Party,
            _ => SpareSense.None,
        };
    }

    /// <summary>Whether the column is the session with no flag, where it tells repeated ratings apart.</summary>
    public static bool IsSession(string label) =>
        Words(WithoutBrackets(label)) is [var word, .. var rest] && SessionWords.Contains(word) && rest.TrueForAll(IdSuffixes.Contains);

    /// <summary>Whether the name of an occasion, such as "pre", says that it came before the others.</summary>
    public static bool IsFirstOccasion(string name) => FirstOccasions.Contains(name);

    /// <summary>The unit that a time header declares, as in Time(ms) or SecondEnd.</summary>
    public static double? SecondsPerUnit(string label)
    {
        var units = Words(label).FindAll(word => TimeSyntax.SecondsPerUnit(word) is not null);
        var first = units.Count == 0 ? null : TimeSyntax.SecondsPerUnit(units[0]);
        return units.TrueForAll(word => TimeSyntax.SecondsPerUnit(word) == first) ? first : null;
    }

    /// <summary>Whether the header is that of a row number, which is not a time.</summary>
    public static bool IsCounter(string label) => Counters.Contains(Key(label));

    public static bool IsTotal(string label) => Totals.Contains(label);

    /// <summary>The header without case, spacing or punctuation.</summary>
    public static string Key(string label) => string.Concat(label.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>In lower case, split at punctuation, at digits, at the humps of camelCase, and in run-together forms such as timems.</summary>
    public static List<string> Words(string label)
    {
        var (words, start) = (new List<string>(), 0);
        for (var i = 1; i <= label.Length; i++)
        {
            if (i == label.Length || !Continues(label[i - 1], label[i]))
            {
                words.AddRange(char.IsLetterOrDigit(label[start]) ? SplitRunTogether(label[start..i].ToLowerInvariant()) : []);
                start = i;
            }
        }

        return words;

        static bool Continues(char before, char next) =>
            char.IsDigit(before) ? char.IsDigit(next) : char.IsLetter(before) && char.IsLetter(next) && !(char.IsLower(before) && char.IsUpper(next));
    }

    private static string[] SplitRunTogether(string word)
    {
        if (word.Length > 5 && word.StartsWith("time", StringComparison.Ordinal) && TimeSyntax.SecondsPerUnit(word[4..]) is not null)
        {
            return ["time", word[4..]];
        }

        return word.Length > 4 && word.EndsWith("id", StringComparison.Ordinal) ? [word[..^2], "id"] : [word];
    }

    private static string WithoutBrackets(string label) => label.IndexOfAny(['(', '[']) is > 0 and var start ? label[..start] : label;

    private static HashSet<string> Set(string words) => new(words.Split(' '), StringComparer.OrdinalIgnoreCase);

    private static Dictionary<string, HeaderMeaning> Table(params (ColumnRole Role, string Clear, string Vague)[] rows)
    {
        var table = new Dictionary<string, HeaderMeaning>();
        foreach (var (role, clear, vague) in rows)
        {
            Array.ForEach(clear.Split(' '), word => table.Add(word, new(role, IsClear: true)));
            Array.ForEach(vague.Split(' '), word => table.Add(word, new(role, IsClear: false)));
        }

        return table;
    }
}
