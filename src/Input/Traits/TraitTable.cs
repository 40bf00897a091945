using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;

namespace Empalign.Input.Traits;

/// <summary>A table with one row for each perceiver or each stimulus of a study: the covariates, or the groups.</summary>
internal sealed class TraitTable
{
    private readonly string noun;
    private readonly ColumnRole keyRole;
    private readonly Findings findings;
    private readonly HashSet<string> names;
    private readonly ILookup<string, string> namesByKey;
    private readonly List<string> strangers = [];

    /// <param name="path">The file.</param>
    /// <param name="fileRole">covariates or stimuli.</param>
    /// <param name="studyNames">The study's perceivers or stimuli.</param>
    /// <param name="rules">The input flags.</param>
    /// <param name="findings">Takes the problems and warnings.</param>
    public TraitTable(string path, string fileRole, IEnumerable<string> studyNames, ReadingRules rules, Findings findings)
    {
        this.findings = findings;
        keyRole = fileRole == FileRole.Covariates ? ColumnRole.Perceiver : ColumnRole.Stimulus;
        noun = ColumnChoice.Word(keyRole);
        names = [.. studyNames];
        namesByKey = names.ToLookup(LooseName.Key);
        if (!File.Exists(path))
        {
            throw new UnreadableException(path, Directory.Exists(path) ? $"it is a folder, and --{fileRole} takes one file." : "there is no such file.");
        }

        Header = FindHeader(new Table(path, fileRole, rules), rules);
        Roles = keyRole == ColumnRole.Perceiver ? new ColumnRoles(Header, rules, keyRole) : new ColumnRoles(Header, rules, keyRole, ColumnRole.Group);
        KeyColumn = FindKeyColumn();
    }

    public Header Header { get; }

    public ColumnRoles Roles { get; }

    public int KeyColumn { get; }

    /// <summary>Calls <paramref name="read"/> for each row that belongs to the study, with the name as the study spells it.</summary>
    public void ReadRows(Action<string, RowReader> read)
    {
        var exact = new HashSet<string>();
        Header.Table.WarnOfLegacyText(ForEachRow(rows => exact.Add(rows.Text(KeyColumn))), findings);
        var matched = 0;
        ForEachRow(rows =>
        {
            var text = rows.Text(KeyColumn);
            if (rows.Count > Header.Labels.Length && rows.FirstFilled(Header.Labels.Length) is >= 0 and var extra)
            {
                findings.Problem($"{Header.Table.Place(rows.Number)}, column {extra + 1}", "the row has more cells than the header. A comma inside a name or a number needs quotes around the cell.");
            }
            else if (text.Length == 0)
            {
                findings.Warn(Header.Table.Place(rows.Number), $"the row names no {noun}, so it was left out.");
            }
            else if (StudyName(text, exact) is { } name)
            {
                matched++;
                read(name, rows);
            }
            else
            {
                strangers.Add(text);
            }
        });
        ReportStrangers(exact, matched);
    }

    /// <summary>The study's names that are not among <paramref name="present"/>, in order.</summary>
    public List<string> Absent(IEnumerable<string> present) => [.. names.Except(present).Order(NameOrder.Instance)];

    /// <summary>007 and 7.0 are both 7 once a spreadsheet has had them.</summary>
    private static string AsNumber(string text) => Numeral.TryParse(text, out var numeral) ? $"{numeral.Value:R}" : text;

    /// <summary>Returns the closed reader, for what it noticed.</summary>
    private RowReader ForEachRow(Action<RowReader> visit)
    {
        using var rows = Header.Table.Open();
        for (long cells = 0; rows.Read();)
        {
            if (rows.Number < Header.FirstDataRow || rows.FirstFilled() < 0 || (rows.Texts() is var texts && (HeaderFinder.IsRemark(texts) || texts.SequenceEqual(Header.Labels))))
            {
                continue;
            }

            if ((cells += Header.Labels.Length) > InputLimits.TraitCells)
            {
                throw new UnreadableException(Header.Table.Path, $"it has more than the limit of {InputLimits.TraitCells:N0} cells. Keep one row for each {noun}, and only the columns that you need.");
            }

            visit(rows);
        }

        return rows;
    }

    private string? StudyName(string text, HashSet<string> exact)
    {
        if (names.Contains(text))
        {
            return text;
        }

        if (namesByKey[LooseName.Key(text)].ToList() is not [var name] || exact.Contains(name))
        {
            return null;
        }

        findings.Warn(Header.Table.Path, $"{Phrase.Quote(text)} was taken to be the {noun} {Phrase.Quote(name)}, from which it differs only in case, spacing or extension.");
        return name;
    }

    private void ReportStrangers(HashSet<string> exact, int matched)
    {
        var path = Header.Table.Path;
        var byNumber = names.Except(exact).ToLookup(AsNumber);
        var stripped = strangers.Distinct().Where(text => byNumber.Contains(AsNumber(text))).Select(text => $"{Phrase.Quote(text)} is not {Phrase.Quote(byNumber[AsNumber(text)].First())}").ToList();
        var zeros = stripped.Count == 0 ? "" : $" Names are text, so {Phrase.List(stripped, 3)}. A spreadsheet drops leading zeros unless the column is formatted as text.";
        if (matched == 0)
        {
            findings.Problem(path, $"no name in {Header.Describe(KeyColumn)} is a {noun} of the study. It has {(strangers.Count == 0 ? "none" : Phrase.Names(strangers, 4))}, and the ratings have {Phrase.Names(Absent([]), 4)}.{zeros}");
        }
        else if (strangers.Count > 0)
        {
            findings.Warn(path, $"{Phrase.Count(strangers.Count, "row")} left out for naming no {noun} of the study: {Phrase.Names(strangers)}.{zeros}");
        }
    }

    /// <summary>The first row that names the key column, or else the fullest row above the data.</summary>
    private Header FindHeader(Table table, ReadingRules rules)
    {
        var head = table.Head.Where(row => !HeaderFinder.IsRemark(row.Cells)).ToList();
        var chosen = rules.Choices(table.Role, keyRole).ConvertAll(choice => HeaderWords.Key(choice.Column));
        var wide = head.FindAll(row => row.Cells.Count(cell => cell.Length > 0) > 1 || row is { Cells: ["", _] } or { Cells: [_], StartsWithQuote: true });
        var above = wide.TakeWhile(row => !row.Cells.Any(cell => names.Contains(cell) && HeaderWords.Meaning(cell) is null) && !row.Cells.Any(TimeSyntax.IsNumberOrTime)).ToList();
        var row = wide.Where(NamesKey).OrderBy(row => row.Cells.Any(TimeSyntax.IsNumberOrTime) || row.Cells.Any(names.Contains)).FirstOrDefault()
            ?? above.MaxBy(row => row.Cells.Count(cell => cell.Length > 0))
            ?? throw new UnreadableException(table.Path, $"it needs a header such as {(keyRole == ColumnRole.Perceiver ? "perceiver,age,empathy" : "stimulus,group")}, and below it one row for each {noun}.");
        return new Header(table, row, head[(head.IndexOf(row) + 1)..], rules.Missing);

        bool NamesKey(HeadRow candidate) => candidate.Cells.Any(cell => cell.Length > 0 && (chosen.Contains(HeaderWords.Key(cell)) || HeaderWords.Meaning(cell)?.Role == keyRole));
    }

    /// <summary>By flag, by a clear header, or as the column of text that holds the study's names.</summary>
    private int FindKeyColumn()
    {
        if (Roles.Chosen(keyRole) is not ColumnRoles.None and var chosen)
        {
            return chosen;
        }

        var headed = Header.Columns.Where(column => Header.Meanings[column]?.Role == keyRole).OrderByDescending(column => (Hits(column) > 0, Header.Meanings[column]!.IsClear, Hits(column))).ToList();
        if (headed.Count > 0 && (Hits(headed[0]) > 0 || Header.Meanings[headed[0]]!.IsClear))
        {
            return headed[0];
        }

        var holding = Header.Columns.Where(column => Hits(column) > 0 && Header.Values(column).Any(text => !TimeSyntax.IsNumberOrTime(text))).ToList();
        return holding.Count == 1 ? holding[0] : headed.Count > 0 ? headed[0]
            : throw new UnreadableException(Header.Place, $"no column names the {noun} among {Phrase.Names(Header.Labels)}. Name it with --columns {Header.Table.Role}.{noun}=NAME.");

        int Hits(int column) => Header.Body.Count(row => namesByKey.Contains(LooseName.Key(row[column])));
    }
}
