using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;

namespace Empalign.Input.Traits;

/// <summary>A table with one row for each perceiver or each stimulus of a study: the covariates, or the groups.</summary>
internal sealed class TraitTable
{
    private readonly string _noun;
    private readonly ColumnRole _keyRole;
    private readonly Findings _findings;
    private readonly HashSet<string> _names;
    private readonly ILookup<string, string> _namesByKey;
    private readonly List<string> _strangers = [];

    /// <param name="path">The file.</param>
    /// <param name="fileRole">covariates or stimuli.</param>
    /// <param name="studyNames">The study's perceivers or stimuli.</param>
    /// <param name="rules">The input flags.</param>
    /// <param name="findings">Takes the problems and warnings.</param>
    public TraitTable(string path, string fileRole, IEnumerable<string> studyNames, ReadingRules rules, Findings findings)
    {
        _findings = findings;
        _keyRole = fileRole == FileRole.Covariates ? ColumnRole.Perceiver : ColumnRole.Stimulus;
        _noun = ColumnChoice.Word(_keyRole);
        _names = [.. studyNames];
        _namesByKey = _names.ToLookup(LooseName.Key);
        if (!File.Exists(path))
        {
            throw new UnreadableException(path, Directory.Exists(path) ? $"it is a folder, and --{fileRole} takes one file." : "there is no such file.");
        }

        Header = FindHeader(new Table(new FileBytes(path), fileRole, rules), rules);
        Roles = new ColumnRoles(Header, rules, FileRole.TraitRoles(fileRole));
        var wanted = rules.Choices(fileRole, _keyRole).Find(choice => choice.FileRole is not null);
        if (wanted is not null && Roles.Chosen(_keyRole) == ColumnRoles.None)
        {
            throw NoColumnFor(wanted);
        }

        KeyColumn = FindKeyColumn();
        WarnOfRivalKeys();
    }

    public Header Header { get; }

    public ColumnRoles Roles { get; }

    public int KeyColumn { get; }

    /// <summary>Those that may hold a trait: not the key, the numbering of the rows, or an empty column with no header.</summary>
    public IEnumerable<int> TraitColumns =>
        Header.Columns.Where(column => column != KeyColumn && !IsRowName(column) && (Header.Labels[column].Length > 0 || !Header.IsBlank(column)));

    public UnreadableException NoColumnFor(ColumnChoice wanted) =>
        new(Header.Place, $"it has no column for {Phrase.Flag("--columns", wanted.Text)}, only {Phrase.Names(Header.Labels)}.");

    /// <summary>Calls <paramref name="read"/> for each row that belongs to the study, with the name as the study spells it.</summary>
    public void ReadRows(Action<string, RowReader> read)
    {
        var exact = new HashSet<string>();
        Header.Table.WarnOfLegacyText(ForEachRow(rows => exact.Add(rows.Text(KeyColumn))), _findings);
        var matched = 0;
        ForEachRow(rows =>
        {
            var text = rows.Text(KeyColumn);
            if (rows.Count > Header.Labels.Length && rows.FirstFilled(Header.Labels.Length) is >= 0 and var extra)
            {
                var place = $"{Header.Table.Place(rows.Number)}, column {extra + 1}";
                _findings.Problem(place, $"the row has more cells than the header. {Table.CommaAdvice}");
            }
            else if (text.Length == 0)
            {
                _findings.Warn(Severity.Omission, Header.Table.Place(rows.Number), $"the row names no {_noun}, so it was left out.");
            }
            else if (StudyName(text, exact) is { } name)
            {
                matched++;
                read(name, rows);
            }
            else
            {
                _strangers.Add(text);
            }
        });
        ReportStrangers(exact, matched);
    }

    public bool HoldsText(int column) => 2 * Header.Values(column).Count(cell => Numeral.TryParse(cell, out _)) < Header.Values(column).Count();

    /// <summary>The study's names that are not among <paramref name="present"/>, in order.</summary>
    public List<string> Absent(IEnumerable<string> present) => [.. _names.Except(present).Order(NameOrder.Instance)];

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

    private string? StudyName(string text, HashSet<string> exact)
    {
        if (_names.Contains(text))
        {
            return text;
        }

        // BIDS lists the subject of sub-01_task-film as sub-01.
        if (text.StartsWith(Bids.SubjectPrefix, StringComparison.Ordinal) && text[Bids.SubjectPrefix.Length..] is var subject && _names.Contains(subject))
        {
            return exact.Contains(subject) ? null : subject;
        }

        if (_namesByKey[LooseName.Key(text)].ToList() is not [var name] || exact.Contains(name))
        {
            return null;
        }

        var match = $"{Phrase.Quote(text)} was taken to be the {_noun} {Phrase.Quote(name)}";
        _findings.Warn(Severity.Formality, Header.Table.Path, $"{match}, from which it differs only in case, spacing or extension.");
        return name;
    }

    private void ReportStrangers(HashSet<string> exact, int matched)
    {
        var (path, found, zeros) = (Header.Table.Path, _strangers.Count == 0 ? "none" : Phrase.Names(_strangers, 4), LostZeros(exact));
        if (matched == 0)
        {
            var cause = $"no name in {Header.Describe(KeyColumn)} is a {_noun} of the study.";
            _findings.Problem(path, $"{cause} It has {found}, and the ratings have {Phrase.Names(Absent([]), 4)}.{zeros}");
        }
        else if (_strangers.Count > 0)
        {
            _findings.Warn(
                Severity.Omission,
                path,
                $"{Phrase.Count(_strangers.Count, "row")} left out for naming no {_noun} of the study: {Phrase.Names(_strangers)}.{zeros}");
        }
    }

    /// <summary>Explains the strangers that are the study's names as numbers, if there are any.</summary>
    private string LostZeros(HashSet<string> exact)
    {
        var byNumber = _names.Except(exact).ToLookup(LooseName.AsNumber);
        var stripped = _strangers.Distinct()
            .Where(text => byNumber.Contains(LooseName.AsNumber(text)))
            .Select(text => $"{Phrase.Quote(text)} is not {Phrase.Quote(byNumber[LooseName.AsNumber(text)].First())}")
            .ToList();
        return stripped.Count == 0
            ? ""
            : $" Names are text, so {Phrase.List(stripped, 3)}. A spreadsheet drops leading zeros unless the column is formatted as text.";
    }

    /// <summary>The first row that names the key column, or else the fullest row above the data.</summary>
    private Header FindHeader(Table table, ReadingRules rules)
    {
        var head = table.Head.Where(row => !HeaderFinder.IsRemark(row.Cells)).ToList();
        var chosen = rules.Choices(table.Role, _keyRole).ConvertAll(choice => HeaderWords.Key(choice.Column));
        var wide = head.FindAll(row => row.FilledCount > 1 || row is { Cells: ["", _] } or { Cells: [_], StartsWithQuote: true });
        var headed = wide.Where(row => row.Cells.Any(NamesKey)).OrderBy(row => HasNumber(row) || row.Cells.Any(_names.Contains)).FirstOrDefault();
        if ((headed ?? wide.TakeWhile(row => !IsData(row)).MaxBy(row => row.FilledCount)) is not { } found)
        {
            var example = _keyRole == ColumnRole.Perceiver ? "perceiver,age,empathy" : "stimulus,group";
            throw new UnreadableException(table.Path, $"it needs a header such as {example}, and below it one row for each {_noun}.");
        }

        return new Header(table, found, head[(head.IndexOf(found) + 1)..], rules.Missing);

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

    private int Hits(int column) => Header.Body.Count(row => _namesByKey.Contains(LooseName.Key(row[column])));

    /// <summary>Where people rate each other, or names are row numbers too, the wrong column gives everyone another's traits.</summary>
    private void WarnOfRivalKeys()
    {
        var key = Header.Meanings[KeyColumn];
        if (key is null || Roles.Chosen(_keyRole) != ColumnRoles.None || HasDocumentedLabel(KeyColumn))
        {
            return;
        }

        var rivals = Header.Columns.Where(column => Header.Meanings[column] == key && 2 * Hits(column) > Hits(KeyColumn));
        foreach (var rival in rivals.Where(column => Header.Body.Any(row => LooseName.Key(row[column]) != LooseName.Key(row[KeyColumn]))))
        {
            var cause = $"the {_noun} was taken from {Header.Describe(KeyColumn)}, but {Header.Describe(rival)} holds the study's names too.";
            _findings.Warn(Header.Place, cause, Remedy.Use(FlagName.Columns, $"{Header.Table.Role}.{_noun}={rival + 1}", "If the traits are that one's"));
        }
    }
}
