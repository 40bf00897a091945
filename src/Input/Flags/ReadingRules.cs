using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;

namespace Empalign.Input.Flags;

/// <summary>The value of --keep.</summary>
internal enum KeptTry
{
    First,
    Last,
    Longest,
}

/// <summary>The value of --span.</summary>
internal enum SpanEnd
{
    Target,
    Shared,
}

/// <summary>The input flags, checked and parsed.</summary>
internal sealed class ReadingRules
{
    private readonly Findings _findings = new();

    /// <exception cref="InputException">Some flags make no sense.</exception>
    public ReadingRules(InputOptions options)
    {
        Columns = ColumnChoice.ParseAll(options.Columns, _findings);
        Missing = new MissingCodes(options.Missing ?? []);
        Names = Parse(options.Names, NamePattern.Parse, FlagName.Names,
            "hold {perceiver}, {stimulus} or {session}, and no other braces, as in \"{perceiver}_{stimulus}\". * stands for a part to ignore");
        TargetNames = Parse(options.TargetNames, ParseTargetNames, FlagName.TargetNames,
            "hold {stimulus} and no {session}, as in \"{stimulus}_self*\". * stands for a part to ignore");
        RateHz = Positive(options.RateHz, FlagName.Rate, "samples a second");
        HoldSeconds = Positive(options.HoldSeconds, FlagName.Hold, "seconds");
        HoldLimitSeconds = Positive(options.HoldLimitSeconds, FlagName.HoldLimit, "seconds");
        Keep = Parse(options.Keep, ByName<KeptTry>, FlagName.Keep, "be first, last or longest");
        SecondsPerTimeUnit = Parse(options.TimeUnit, ParseTimeUnit, FlagName.TimeUnit, "be s, ms, min, day or a number of seconds");
        CountsFromFirstRow = Parse(options.TimeFrom, text => Word(text) == "first" ? text : null, FlagName.TimeFrom, "be first") is not null;
        SkipSeconds = options.SkipSeconds == 0 ? null : Positive(options.SkipSeconds, FlagName.Skip, "seconds");
        Span = Parse(options.Span, ByName<SpanEnd>, FlagName.Span, "be target or shared");
        Encoding = Parse(options.Encoding, FindEncoding, FlagName.Encoding, "name a code page, such as windows-1251, gbk or shift_jis");
        DecimalMark = Parse(options.DecimalMark, ParseDecimalMark, FlagName.DecimalMark, "be point or comma") ?? DecimalMark.None;
        Sheet = new PerFileChoice(options.Sheet);
        Recording = new PerFileChoice(options.Recording);
        MatchesByNumber = Parse(options.Match, text => Word(text) == "numbers" ? text : null, FlagName.Match, "be numbers") is not null;
        CheckHoldLimit();
        _findings.ThrowIfAnyProblem();
    }

    public IReadOnlyList<ColumnChoice> Columns { get; }

    public NamePattern? Names { get; }

    public NamePattern? TargetNames { get; }

    public double? RateHz { get; }

    public double? HoldSeconds { get; }

    public double? HoldLimitSeconds { get; }

    public KeptTry? Keep { get; }

    public double? SecondsPerTimeUnit { get; }

    public bool CountsFromFirstRow { get; }

    public double? SkipSeconds { get; }

    public SpanEnd? Span { get; }

    public MissingCodes Missing { get; }

    public Encoding? Encoding { get; }

    public DecimalMark DecimalMark { get; }

    public PerFileChoice Sheet { get; }

    public PerFileChoice Recording { get; }

    public bool MatchesByNumber { get; }

    /// <summary>Whether the flags say where each perceiver's partner is named.</summary>
    public bool NamePartners => Columns.Any(choice => choice.Role == ColumnRole.Partner) || Names?.Has(ColumnRole.Partner) == true;

    /// <summary>Whether a rate or a step is within what times can be computed from.</summary>
    public static bool IsUsable(double number) => number is >= 1e-6 and <= 1e6;

    /// <summary>The entries of --columns for one kind of file. Its own entries for a role replace the shared ones.</summary>
    public List<ColumnChoice> Choices(string fileRole, ColumnRole role)
    {
        var forRole = Columns.Where(choice => choice.Role == role).ToList();
        if (forRole.FindAll(choice => choice.FileRole == fileRole) is { Count: > 0 } own)
        {
            return own;
        }

        // A shared position describes the ratings files, and would be an accident in any other.
        var takesPositions = fileRole is FileRole.Targets or FileRole.Perceivers || role == ColumnRole.Group;
        return forRole.FindAll(choice => choice.FileRole is null && (takesPositions || choice.Position is null));
    }

    /// <summary>Whether --columns takes any name of these files from there.</summary>
    public bool TakesNamesFrom(Origin origin, string fileRole) => CurveLabel.Roles
        .Where(role => fileRole == FileRole.Perceivers || (fileRole, role) is (FileRole.Targets, ColumnRole.Stimulus))
        .Any(role => Choices(fileRole, role).Exists(choice => choice.Origin == origin));

    /// <summary>The header of the ratings that --columns asks of these files. A shared entry may be for the perceivers alone.</summary>
    public string? WantedRatingHeader(string fileRole) => Choices(fileRole, ColumnRole.Rating)
        .Find(choice => choice.Position is null && (fileRole == FileRole.Perceivers || choice.FileRole is not null))?.Column;

    private static string Word(string text) => text.Trim().ToLowerInvariant();

    private static NamePattern? ParseTargetNames(string text) =>
        NamePattern.Parse(text) is { } pattern && pattern.Has(ColumnRole.Stimulus) && !pattern.Has(ColumnRole.Session) ? pattern : null;

    private static T? ByName<T>(string text)
        where T : struct, Enum => Word(text).All(char.IsAsciiLetter) && Enum.TryParse<T>(text, ignoreCase: true, out var value) ? value : null;

    private static DecimalMark? ParseDecimalMark(string text) => Word(text) switch
    {
        "point" or "." => DecimalMark.Point,
        "comma" or "," => DecimalMark.Comma,
        _ => null,
    };

    private static double? ParseTimeUnit(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds))
        {
            return seconds is >= 1e-9 and <= 1e6 ? seconds : null;
        }

        // Not among the units of headers, where "day" numbers a visit.
        return Word(text) is "day" or "days" ? TimeSyntax.Day : TimeSyntax.SecondsPerUnit(Word(text));
    }

    private static Encoding? FindEncoding(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var number = Word(name).Replace("windows-", "", StringComparison.Ordinal).Replace("cp", "", StringComparison.Ordinal);
        try
        {
            var isNumber = int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var codePage) && codePage > 0;
            return isNumber ? Encoding.GetEncoding(codePage) : Encoding.GetEncoding(name.Trim());
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Null if the flag is absent, or, with a problem recorded, if <paramref name="parse"/> returns null.</summary>
    private T? Parse<T>(string? text, Func<string, T?> parse, string flag, string requirement)
    {
        var value = text is null ? default : parse(text);
        if (text is not null && value is null)
        {
            _findings.Problem($"--{flag}", $"it must {requirement}.");
        }

        return value;
    }

    private double? Positive(double? number, string flag, string unit)
    {
        if (number is { } given && !IsUsable(given))
        {
            _findings.Problem($"--{flag}", $"it must be a positive number of {unit}, from 0.000001 to a million, and not {Phrase.Number(given)}.");
        }

        return number;
    }

    private void CheckHoldLimit()
    {
        if (HoldLimitSeconds is not null && HoldSeconds is null)
        {
            var hold = Remedy.Ask(FlagName.Hold, "S", "If the files log only changes");
            _findings.Problem("--hold-limit", "it limits --hold, which was not given.", hold, Remedy.Drop(FlagName.HoldLimit, "Otherwise"));
        }
        else if (HoldLimitSeconds < HoldSeconds)
        {
            _findings.Problem("--hold-limit", "it must be at least the step of --hold.");
        }
    }
}

/// <summary>The value of --sheet or --recording: a name for any file, or one for each kind, as in <c>targets=A,perceivers=B</c>.</summary>
internal sealed class PerFileChoice
{
    private readonly Dictionary<string, string> _byFileRole = [];

    /// <summary>A name may hold commas, so only one that is followed by a kind of file and = starts an entry.</summary>
    public PerFileChoice(string? flag)
    {
        string? role = null;
        foreach (var part in flag?.Split(',') ?? [])
        {
            if (part.Split('=', 2, StringSplitOptions.TrimEntries) is [var word, var name] && FileRole.IsKnown(word))
            {
                _byFileRole[role = word] = name;
            }
            else if (role is not null)
            {
                _byFileRole[role] += $",{part}";
            }
            else
            {
                Shared = Shared is null ? part : $"{Shared},{part}";
            }
        }
    }

    /// <summary>For any file that has such a name.</summary>
    public string? Shared { get; }

    public string? Own(string fileRole) => _byFileRole.GetValueOrDefault(fileRole);
}

/// <summary>The spellings of "no value": the usual ones, and those of --missing.</summary>
internal sealed class MissingCodes
{
    private readonly HashSet<string> _texts =
        new(StringComparer.OrdinalIgnoreCase) { "", ".", "NA", "N/A", "#N/A", "<NA>", "NaN", "null", "#NULL!", "None" };

    private readonly HashSet<string> _declaredTexts = new(StringComparer.OrdinalIgnoreCase);
    private readonly double[] _numbers;

    public MissingCodes(IEnumerable<string> flags)
    {
        var declared = new List<double>();
        foreach (var code in string.Join(',', flags).Split(',', StringSplitOptions.TrimEntries))
        {
            if (Numeral.TryParse(code, out var numeral))
            {
                declared.Add(numeral.Value);
            }
            else
            {
                _texts.Add(code);
                _declaredTexts.Add(code);
            }
        }

        _numbers = [.. declared];
    }

    /// <summary>Nothing for text with a comma, which --missing would take for two codes.</summary>
    public static Remedy[] Declare(string code) =>
        code.Contains(',') ? [] : [Remedy.Use(FlagName.Missing, code, "If it stands for a missing value")];

    public static bool IsNoGroup(string text) => text is "" or "NA" or "NaN" or "." or "#N/A";

    public bool Contains(string text) => _texts.Contains(text);

    /// <summary>For a category. The usual codes are fewer than for numbers: "none" is a fair name for a diagnosis.</summary>
    public bool ContainsLevel(string text) =>
        IsNoGroup(text) || text is "N/A" or "<NA>" or "#NULL!" || (Numeral.TryParse(text, out var code) ? Contains(code.Value) : _declaredTexts.Contains(text));

    /// <summary>By value, so that -99 also covers -99.0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(double value)
    {
        foreach (var number in _numbers)
        {
            if (number == value)
            {
                return true;
            }
        }

        return false;
    }
}
