using System.Runtime.InteropServices;
using Empalign.Analysis.Studies;
using Empalign.Input.Audit;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Headers;

namespace Empalign.Input.Traits;

/// <summary>A covariates or stimuli file that was read, with its warnings. Only a workbook has sheets.</summary>
internal sealed record TraitFile(InputFile File, FileUse Use, IReadOnlyList<Finding> Findings, string? Sheet, IReadOnlyList<string> OtherSheets);

/// <summary>A table with one row for each perceiver or each stimulus of a study: the covariates, or the groups.</summary>
internal sealed class TraitTable
{
    private readonly string _noun;
    private readonly ColumnRole _keyRole;
    private readonly RowNames _names;

    private TraitTable(string path, string fileRole, IEnumerable<string> studyNames, ReadingRules rules, Findings findings)
    {
        (Rules, Findings) = (rules, findings);
        _keyRole = fileRole == FileRole.Covariates ? ColumnRole.Perceiver : ColumnRole.Stimulus;
        _noun = ColumnChoice.Word(_keyRole);
        _names = new RowNames([.. studyNames], _noun, rules.MatchesByNumber);
        if (!File.Exists(path))
        {
            throw new UnreadableException(path, Directory.Exists(path) ? $"it is a folder, and --{fileRole} takes one file." : "there is no such file.");
        }

        Header = FindHeader(Table.AllOf(new FileBytes(path), fileRole, rules).Single());
        Roles = new ColumnRoles(Header, rules, FileRole.TraitRoles(fileRole));
        RequireColumn(rules.Choices(fileRole, _keyRole).Find(choice => choice.FileRole is not null));
        KeyColumn = FindKeyColumn();
        WarnOfRivalKeys();
    }

    public ReadingRules Rules { get; }

    public Findings Findings { get; }

    public Header Header { get; }

    public ColumnRoles Roles { get; }

    public int KeyColumn { get; }

    /// <summary>Those that may hold a trait: not the key, the numbering of the rows, or an empty column with no header.</summary>
    public IEnumerable<int> TraitColumns =>
        Header.Columns.Where(column => column != KeyColumn && !IsRowName(column) && (Header.Labels[column].Length > 0 || !Header.IsBlank(column)));

    /// <summary>Opens the covariates or stimuli file of a study with these perceivers or stimuli, and gives it to <paramref name="read"/>.</summary>
    /// <exception cref="InputException">The file cannot be read, or has none of the names.</exception>
    public static T Read<T>(string path, string fileRole, IEnumerable<string> studyNames, InputOptions options, Func<TraitTable, T> read)
    {
        var findings = new Findings();
        T? reading = default;
        findings.Attempt(path, () => reading = read(new TraitTable(path, fileRole, studyNames, new ReadingRules(options), findings)));
        findings.ThrowIfAnyProblem();
        return reading!;
    }

    public TraitFile Summary()
    {
        var table = Header.Table;
        return new(table.Record(), table.Use, Findings.Warnings, table.Sheet, [.. table.OtherSheets.Select(sheet => sheet.Name)]);
    }

    public void RequireColumn(ColumnChoice? wanted)
    {
        if (wanted is not null && Roles.Chosen(wanted.Role) == ColumnRoles.None)
        {
            throw new UnreadableException(Header.Place, $"it has no column for {Phrase.Flag("--columns", wanted.Text)}, only {Phrase.Names(Header.Labels)}.");
        }
    }

    /// <summary>Calls <paramref name="read"/> for each row that belongs to the study, with the name as the study spells it.</summary>
    public void ReadRows(Action<string, RowReader> read)
    {
        var rowCounts = new Dictionary<string, int>();
        Header.Table.WarnOfLegacyText(ForEachRow(rows => CollectionsMarshal.GetValueRefOrAddDefault(rowCounts, rows.Text(KeyColumn), out _)++), Findings);
        rowCounts.Remove("");
        var nameByText = _names.Match(rowCounts, Header.Table.Path, Header.Describe(KeyColumn), Findings);
        ForEachRow(rows =>
        {
            var text = rows.Text(KeyColumn);
            if (rows.Count > Header.Labels.Length && rows.FirstFilled(Header.Labels.Length) is >= 0 and var extra)
            {
                var place = $"{Header.Table.Place(rows.Number)}, column {extra + 1}";
                Findings.Problem(place, $"the row has more cells than the header. {Table.CommaAdvice}");
            }
            else if (text.Length == 0)
            {
                Findings.Warn(Severity.Omission, Header.Table.Place(rows.Number), $"the row names no {_noun}, so it was left out.");
            }
            else if (nameByText.TryGetValue(text, out var name))
            {
                read(name, rows);
            }
        });
    }

    /// <summary>A column that is mostly numbers is read as numbers, so that a slip in one cell is reported and does not hide the trait.</summary>
    public bool HoldsText(int column) => 2 * Header.Values(column).Count(cell => Numeral.TryParse(cell, out _)) < Header.Values(column).Count();

    public Trait<double> Numbers(int column, CellReader cells) => new(Header, column, row => cells.Value(row, column), double.NaN);

    public Trait<string> Levels(int column, Predicate<string> isMissing) =>
        new(Header, column, row => row.Text(column) is var level && !isMissing(level) ? level : "", "");

    /// <summary>Whether there is no reason to skip the column. A reason becomes a warning.</summary>
    public bool Keeps(int column, string? reasonToSkip)
    {
        if (reasonToSkip is not null)
        {
            Findings.Warn(Severity.Omission, Header.Table.Path, $"{Header.Describe(column)} was skipped, because {reasonToSkip.TrimEnd('.')}.");
        }

        return reasonToSkip is null;
    }

    /// <summary>Warns of a value that looks like a code for a missing one.</summary>
    public Covariate ToCovariate(Trait<double> trait)
    {
        var covariate = new Covariate(trait.Label, trait.ByName);
        MissingCodeCheck.Warn(covariate, Header.Table.Path, Findings);
        return covariate;
    }

    /// <summary>Warns of levels that look like two spellings of one.</summary>
    public TraitColumn ToCategory(Trait<string> trait)
    {
        foreach (var twins in trait.ByName.Values.Distinct().GroupBy(LooseName.Key).Where(spellings => spellings.Count() > 1))
        {
            var levels = $"{Phrase.Names(twins)} in {Header.Describe(trait.Column)}";
            Findings.Warn(Header.Table.Path, $"{levels} differ only in case or spacing. They were kept apart.");
        }

        return new(trait.Label, trait.ByName);
    }

    private bool IsRowName(int column)
    {
        var label = Header.Labels[column];
        return column == 0 && (label.Length == 0 || ((HeaderWords.IsCounter(label) || label == "...1") && Header.CountsRows(column)));
    }

    /// <summary>Returns the closed reader, for what it noticed.</summary>
    private RowReader ForEachRow(Action<RowReader> visit)
    {
        using var rows = Header.Table.Open();
        for (long cells = 0; rows.Read();)
        {
            if (rows.Number < Header.FirstDataRow || rows.FirstFilled() < 0 || IsRemarkOrHeader(rows.Texts()))
            {
                continue;
            }

            if ((cells += Header.Labels.Length) > InputLimits.TraitCells)
            {
                var cause = $"it has more than the limit of {Phrase.Count(InputLimits.TraitCells, "cell")}.";
                throw new UnreadableException(Header.Table.Path, $"{cause} Keep one row for each {_noun}, and only the columns that you need.");
            }

            visit(rows);
        }

        return rows;
    }

    private bool IsRemarkOrHeader(string[] cells) => HeaderFinder.IsRemark(cells) || cells.SequenceEqual(Header.Labels);

    /// <summary>The first row that names the key column, or else the fullest row above the data.</summary>
    private Header FindHeader(Table table)
    {
        var head = table.Head.Where(row => !HeaderFinder.IsRemark(row.Cells)).ToList();
        var chosen = Rules.Choices(table.Role, _keyRole).ConvertAll(choice => HeaderWords.Key(choice.Column));
        var wide = head.FindAll(row => row.FilledCount > 1 || row is { Cells: ["", _] } or { Cells: [_], StartsWithQuote: true });
        var headed = wide.Where(row => row.Cells.Any(NamesKey)).OrderBy(row => HasNumber(row) || row.Cells.Any(_names.Contains)).FirstOrDefault();
        if ((headed ?? wide.TakeWhile(row => !IsData(row)).MaxBy(row => row.FilledCount)) is not { } found)
        {
            var example = _keyRole == ColumnRole.Perceiver ? "perceiver,age,empathy" : "stimulus,group";
            throw new UnreadableException(table.Path, $"it needs a header such as {example}, and below it one row for each {_noun}.");
        }

        return new Header(table, found, head[(head.IndexOf(found) + 1)..], Rules.Missing);

        static bool HasNumber(HeadRow row) => row.Cells.Any(TimeSyntax.IsNumberOrTime);

        bool IsData(HeadRow row) => HasNumber(row) || row.Cells.Any(cell => _names.Contains(cell) && HeaderWords.Meaning(cell) is null);

        bool NamesKey(string cell) => cell.Length > 0 && (chosen.Contains(HeaderWords.Key(cell)) || HeaderWords.Meaning(cell)?.Role == _keyRole);
    }

    /// <summary>By flag, by a clear header, or as the column of text that holds the study's names.</summary>
    private int FindKeyColumn()
    {
        if (Roles.Chosen(_keyRole) is not ColumnRoles.None and var chosen)
        {
            return chosen;
        }

        var headed = Header.Columns.Where(column => Header.Meanings[column]?.Role == _keyRole)
            .OrderByDescending(column => (Hits(column) > 0, Header.Meanings[column]!.IsClear, Hits(column), HasDocumentedLabel(column)))
            .ToList();
        if (headed.Count > 0 && (Hits(headed[0]) > 0 || Header.Meanings[headed[0]]!.IsClear))
        {
            return headed[0];
        }

        var holding = Header.Columns.Where(column => Hits(column) > 0 && !Header.Values(column).All(TimeSyntax.IsNumberOrTime)).ToList();
        if (holding.Count == 1 || headed.Count > 0)
        {
            return holding.Count == 1 ? holding[0] : headed[0];
        }

        var remedy = Remedy.Ask(FlagName.Columns, $"{Header.Table.Role}.{_noun}=NAME", "If one does");
        throw new UnreadableException(Header.Place, $"no column names the {_noun} among {Phrase.Names(Header.Labels)}.", remedy);
    }

    private bool HasDocumentedLabel(int column) => HeaderWords.Key(Header.Labels[column]) == _noun;

    private int Hits(int column) => Header.Body.Count(row => _names.Resembles(row[column]));

    /// <summary>Where people rate each other, or names are row numbers too, the wrong column gives everyone another's traits.</summary>
    private void WarnOfRivalKeys()
    {
        var key = Header.Meanings[KeyColumn];
        if (key is null || Roles.Chosen(_keyRole) != ColumnRoles.None || HasDocumentedLabel(KeyColumn))
        {
            return;
        }

        var rivals = Header.Columns.Where(column => Header.Meanings[column] == key && 2 * Matches(column) > Matches(KeyColumn));
        foreach (var rival in rivals.Where(column => Header.Body.Any(row => LooseName.Key(row[column]) != LooseName.Key(row[KeyColumn]))))
        {
            var cause = $"the {_noun} was taken from {Header.Describe(KeyColumn)}, but {Header.Describe(rival)} holds the study's names too.";
            Findings.Warn(Header.Place, cause, Remedy.Use(FlagName.Columns, $"{Header.Table.Role}.{_noun}={rival + 1}", "If the traits are that one's"));
        }

        int Matches(int column) => Header.Body.Count(row => _names.CouldMatch(row[column]));
    }
}

/// <summary>Collects one column of the covariates or the stimuli, as numbers or as levels.</summary>
internal sealed class Trait<T>(Header header, int column, Func<RowReader, T> read, T missing)
    where T : IEquatable<T>
{
    public int Column => column;

    public string Label => header.Labels[column];

    public Dictionary<string, T> ByName { get; } = [];

    public int DistinctCount => ByName.Values.Distinct().Count();

    /// <summary>The first row that gives a name a second value.</summary>
    public (long Row, string Name, T Value)? Conflict { get; private set; }

    /// <summary>Why no model could use it, or null.</summary>
    public string? Fault => (header.HasOwnLabel(column), Conflict) switch
    {
        (false, _) => "another column has the same header",
        (_, { Name: var name }) => $"it differs between the rows of {Phrase.Quote(name)}",
        _ => null,
    };

    /// <summary>Returns whether the cell differs from what the name had so far.</summary>
    public bool Add(string name, RowReader row)
    {
        var value = read(row);
        var differs = !value.Equals(ByName.GetValueOrDefault(name, missing));
        if (differs && !value.Equals(missing) && !ByName.TryAdd(name, value))
        {
            Conflict ??= (row.Number, name, value);
        }

        return differs;
    }
}
