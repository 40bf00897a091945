using System.Text;
using Empalign.Input.Cells;

namespace Empalign.Input.Flags;

/// <summary>The input flags, checked and parsed.</summary>
internal sealed class ReadingRules
{
    private readonly Dictionary<string, string> sheetByFileRole = [];

    /// <exception cref="InputException">Some flags make no sense.</exception>
    public ReadingRules(InputOptions options)
    {
        var findings = new Findings();
        Columns = ColumnChoice.ParseAll(options.Columns, findings);
        Missing = new MissingCodes(options.Missing);
        (RateHz, HoldSeconds) = (options.RateHz, options.HoldSeconds);
        Names = options.Names is null ? null : NamePattern.Parse(options.Names);
        SecondsPerTimeUnit = options.TimeUnit is null ? null : TimeSyntax.SecondsPerUnit(options.TimeUnit.Trim());
        Encoding = options.Encoding is null ? null : FindEncoding(options.Encoding.Trim());
        DecimalMark = options.DecimalMark?.ToLowerInvariant() switch
        {
            "point" or "." => DecimalMark.Point,
            "comma" or "," => DecimalMark.Comma,
            _ => DecimalMark.None,
        };
        ParseSheet(options.Sheet);

        Require(options.Names is null || Names is not null, "--names", "it must hold {perceiver}, {stimulus} or both, and no other braces, as in '{perceiver}_{stimulus}'. Use * for a part to ignore.");
        Require(RateHz is null or (>= 1e-6 and <= 1e6), "--rate", "it must be a positive number of samples a second, at most a million, such as 0.5 for one sample every 2 s.");
        Require(HoldSeconds is null or (>= 1e-6 and <= 1e6), "--hold", "it must be a positive number of seconds, from 0.000001 to a million.");
        Require(options.TimeUnit is null || SecondsPerTimeUnit is not null, "--time-unit", "it must be s, ms or min.");
        Require(options.Encoding is null || Encoding is not null, "--encoding", "it must name a code page, such as windows-1251, gbk or shift_jis.");
        Require(options.DecimalMark is null || DecimalMark != DecimalMark.None, "--decimal", "it must be point or comma.");
        findings.ThrowIfAnyProblem();

        void Require(bool holds, string flag, string cause)
        {
            if (!holds)
            {
                findings.Problem(flag, cause);
            }
        }
    }

    public IReadOnlyList<ColumnChoice> Columns { get; }

    public NamePattern? Names { get; }

    public double? RateHz { get; }

    public double? HoldSeconds { get; }

    public double? SecondsPerTimeUnit { get; }

    public MissingCodes Missing { get; }

    public Encoding? Encoding { get; }

    public DecimalMark DecimalMark { get; }

    /// <summary>The plain form of --sheet, for any workbook that has such a sheet.</summary>
    public string? SharedSheet { get; private set; }

    /// <summary>The sheet that --sheet targets=A,perceivers=B gives one kind of file.</summary>
    public string? OwnSheet(string fileRole) => sheetByFileRole.GetValueOrDefault(fileRole);

    /// <summary>The entries of --columns for one kind of file. Its own entries for a role replace the shared ones.</summary>
    public List<ColumnChoice> Choices(string fileRole, ColumnRole role)
    {
        var own = Columns.Where(choice => choice.Role == role && choice.FileRole == fileRole).ToList();

        // A shared position describes the ratings files, and would be an accident in any other.
        var takesPositions = fileRole is FileRole.Targets or FileRole.Perceivers || role == ColumnRole.Group;
        return own.Count > 0 ? own : [.. Columns.Where(choice => choice.Role == role && choice.FileRole is null && (takesPositions || choice.Position is null))];
    }

    private static Encoding? FindEncoding(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var number = name.ToLowerInvariant().Replace("windows-", "", StringComparison.Ordinal).Replace("cp", "", StringComparison.Ordinal);
        try
        {
            return int.TryParse(number, out var codePage) && codePage > 0 ? Encoding.GetEncoding(codePage) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    private void ParseSheet(string? flag)
    {
        var entries = (flag ?? "").Split(',').Select(entry => entry.Split('=', 2, StringSplitOptions.TrimEntries)).ToList();
        if (entries.TrueForAll(entry => entry.Length == 2 && FileRole.IsKnown(entry[0])))
        {
            entries.ForEach(entry => sheetByFileRole[entry[0]] = entry[1]);
        }
        else
        {
            SharedSheet = flag;
        }
    }
}
