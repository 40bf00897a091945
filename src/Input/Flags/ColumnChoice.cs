using System.Globalization;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;

namespace Empalign.Input.Flags;

/// <summary>What a file is read for, in the words that flags, messages and run.json use.</summary>
internal static class FileRole
{
    public const string Targets = "targets";
    public const string Perceivers = "perceivers";
    public const string Covariates = "covariates";
    public const string Stimuli = "stimuli";

    public static IReadOnlyList<string> All { get; } = [Targets, Perceivers, Covariates, Stimuli];

    public static bool IsKnown(string word) => All.Contains(word);

    public static bool HoldsRatings(string role) => role is Targets or Perceivers;

    /// <summary>The names that the curves of the targets or of the perceivers can have.</summary>
    public static ColumnRole[] NameRoles(string role) => role == Targets ? [ColumnRole.Stimulus] : CurveLabel.Roles;

    /// <inheritdoc cref="CurveLabel.UsualRoles"/>
    public static ColumnRole[] UsualNameRoles(string role) => role == Targets ? [ColumnRole.Stimulus] : CurveLabel.UsualRoles;

    /// <summary>The roles that the columns of a covariates or stimuli file can have.</summary>
    public static ColumnRole[] TraitRoles(string role) => role switch
    {
        Covariates => [ColumnRole.Perceiver],
        Stimuli => [ColumnRole.Stimulus, ColumnRole.Group],
        _ => [],
    };
}

/// <summary>Where a table keeps something.</summary>
internal enum Origin
{
    Column,
    Headers,
    Sheet,
    File,
    Folder,
    Preamble,

    /// <summary>Nowhere: there is only one target, whose stimulus it must be.</summary>
    OnlyTarget,

    /// <summary>Nowhere: the samples are evenly spaced.</summary>
    Rate,
}

/// <summary>One entry of --columns, such as <c>time=Second</c> or <c>targets.rating=3</c>.</summary>
internal sealed class ColumnChoice(string text, string? fileRole, ColumnRole role, string column)
{
    /// <summary>In place of a column: the names are in the headers.</summary>
    public const string Headers = "headers";

    private static readonly string[] RoleWords = ["perceiver", "stimulus", "time", "rating", "group", "session", "partner", "ignore"];

    /// <summary>What may stand in place of a column, in the order of <see cref="Origin"/>.</summary>
    private static readonly string[] OriginWords = ["", Headers, "sheets", "files", "folders"];

    public string Text { get; } = text;

    /// <summary>Null when the entry is for any file that it fits.</summary>
    public string? FileRole { get; } = fileRole;

    public ColumnRole Role { get; } = role;

    public string Column { get; } = column;

    /// <summary>Counting from 0; null when the entry gives a header.</summary>
    public int? Position { get; } = int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number - 1 : null;

    /// <summary>Whether some file had the column. An entry that fits no file is a mistake.</summary>
    public bool Used { get; set; }

    /// <summary>Whether some file had the column, but took the role from an earlier entry.</summary>
    public bool IsOutranked { get; set; }

    /// <summary>Where it says that the names or times are, unless a table has a column of that very name.</summary>
    public Origin Origin => ((Origin)Math.Max(0, Array.IndexOf(OriginWords, Column.ToLowerInvariant()))) switch
    {
        Origin.Headers when Role == ColumnRole.Time => Origin.Headers,
        var origin => CurveLabel.Roles.Contains(Role) ? origin : Origin.Column,
    };

    public bool MeansHeaders => Origin == Origin.Headers;

    /// <summary>False for an entry that only the covariates or stimuli file could have a use for.</summary>
    public bool IsForRatings => Role != ColumnRole.Group && FileRole is null or Flags.FileRole.Targets or Flags.FileRole.Perceivers;

    public static string Word(ColumnRole role) => RoleWords[(int)role];

    public static string Word(Origin origin) => OriginWords[(int)origin];

    public static List<ColumnChoice> ParseAll(string? flag, Findings findings)
    {
        var choices = new List<ColumnChoice>();
        foreach (var entry in Entries(Accents.Compose(flag ?? "")).Distinct())
        {
            var sides = entry.Split('=', 2, StringSplitOptions.TrimEntries);
            var key = sides[0].ToLowerInvariant().Split('.', 2);
            var role = Array.IndexOf(RoleWords, key[^1]);
            if (sides is not [_, { Length: > 0 }] || role < 0 || (key.Length == 2 && !Flags.FileRole.IsKnown(key[0])))
            {
                var syntax = $"The roles are {Phrase.List(RoleWords)}; a column is a header or a position, as in time=Second,rating=3.";
                findings.Problem("--columns", $"{Phrase.Quote(entry)} is not ROLE=COLUMN. {syntax}");
                continue;
            }

            var choice = new ColumnChoice(entry, key.Length == 2 ? key[0] : null, (ColumnRole)role, sides[1]);
            if (choice.Position < 0)
            {
                findings.Problem("--columns", $"{Phrase.Quote(entry)} names no column: positions count from 1.");
                continue;
            }

            if (choice is { Role: ColumnRole.Session or ColumnRole.Partner, FileRole: not (null or Flags.FileRole.Perceivers) })
            {
                findings.Problem("--columns", $"{Phrase.Quote(entry)} cannot be obeyed: only the perceivers' ratings have a {key[^1]}.");
                continue;
            }

            choices.Add(choice);
        }

        return choices;
    }

    /// <summary>Splits at commas, except inside a header such as "Valence (low, high)".</summary>
    private static List<string> Entries(string flag)
    {
        var entries = new List<string>();
        foreach (var part in flag.Split(',', StringSplitOptions.RemoveEmptyEntries))
        {
            if (entries.Count > 0 && !part.Contains('='))
            {
                entries[^1] += "," + part;
            }
            else
            {
                entries.Add(part);
            }
        }

        return entries;
    }
}
