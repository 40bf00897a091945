using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Headers;
using Empalign.Input.Readings;

namespace Empalign.Input.Readers;

/// <summary>Keeps track of which flags the ratings had a use for. One that none had was meant to change something, and did not.</summary>
internal sealed class FlagUse(ReadingRules rules, Findings findings)
{
    private readonly List<(string Role, string Path, string Sheet)> _sheets = [];
    private readonly List<(string Path, double SecondsPerUnit)> _declaredUnits = [];
    private readonly List<HeaderText> _headers = [];
    private (string Path, double RateHz)? _otherRate;
    private bool _rateWasUsed;
    private bool _namesWereNeeded;

    /// <summary>Whether some file was refused before its columns were given their roles.</summary>
    public bool HasUnreadFile { get; set; }

    public void Note(Table table)
    {
        if (table.Sheet is { } sheet)
        {
            _sheets.Add((table.Role, table.Path, sheet));
        }
    }

    public void Note(Header header)
    {
        var labels = header.Row is null ? $"{Phrase.Count(header.Labels.Length, "column")} and no header" : Phrase.Names(header.Labels.Take(200), most: 12);
        _headers.Add(new(header.Table.Role, header.Table.Path, labels));
    }

    public void Note(Reading reading, bool isInCollection)
    {
        var (path, time) = (reading.Header.Table.Path, reading.Time);
        _rateWasUsed |= time.RateHz is not null && time.RateHz == rules.RateHz;
        if (time.RateHz is { } own && own != rules.RateHz)
        {
            _otherRate ??= (path, own);
        }

        if (time.SecondsPerUnit is { } unit)
        {
            _declaredUnits.Add((path, unit));
        }

        var columnsGiveAllNames = reading.Stimulus is { Origin: Origin.Column, IsPartOfCell: false } && reading.Perceiver is null or { Origin: Origin.Column };
        _namesWereNeeded |= isInCollection || !columnsGiveAllNames || rules.Names?.Has(ColumnRole.Session) == true;
    }

    public void Report(IEnumerable<RawCurve> curves)
    {
        ReportColumns();
        ReportSheets();
        if (findings.ProblemCount > 0)
        {
            return;
        }

        ReportTimeUnit(curves);
        ReportRate();
        if (rules.Names is not null && !_namesWereNeeded)
        {
            WarnUnused("--names", "every curve is named already");
        }

        if (rules.Names?.Has(ColumnRole.Session) == true && curves.Any(curve => !curve.IsTarget) && curves.All(curve => curve.Session is null))
        {
            findings.Warn("--names", "its {session} was not used, because the pattern fits no file's name, header or perceiver.");
        }
    }

    private static Remedy Only(IEnumerable<string> entries, string description) =>
        Remedy.Drop(FlagName.Columns, description).And(Remedy.Use(FlagName.Columns, string.Join(',', entries)));

    private void ReportColumns()
    {
        // A file that could not be read may have had the column.
        if (HasUnreadFile || (_headers.Count == 0 && findings.ProblemCount > 0))
        {
            return;
        }

        var found = string.Join("; ", _headers.DistinctBy(header => header.Labels).Take(3).Select(header => $"{header.Path} has {header.Labels}"));
        found = found.Length > 0 ? $" {found}." : "";
        foreach (var choice in rules.Columns.Where(choice => !choice.Used && choice.IsForRatings))
        {
            var place = Phrase.Flag("--columns", choice.Text);
            if (choice.IsOutranked)
            {
                ReportRivals(choice.Role);
                continue;
            }

            if (choice.Position is null)
            {
                var elsewhere = choice.Origin == Origin.Column ? "" : $", or takes that role from its {choice.Column}";
                findings.Problem(place, $"no file has such a column{elsewhere}.{found}");
                continue;
            }

            var cause = $"no file has that position free: it is past the last column, or the header gives it another role.{found}";
            findings.Problem(place, cause, choice.FileRole is null ? [.. _headers.Select(header => header.Role).Distinct().Select(Overrule)] : []);
        }
    }

    private void ReportRivals(ColumnRole role)
    {
        var rivals = rules.Columns.Where(entry => entry.Role == role && (entry.Used || entry.IsOutranked)).ToList();
        var others = rules.Columns.Except(rivals).Select(entry => entry.Text);
        var one = role == ColumnRole.Rating ? "scale" : ColumnChoice.Word(role);
        var cause = $"a run takes one {one}, and the files have {Phrase.Names(rivals.Select(rival => rival.Column))}. Run each by itself.";
        findings.Problem("--columns", cause, rivals.ConvertAll(kept => Only(others.Append(kept.Text), $"For {Phrase.Quote(kept.Column)}")));
    }

    /// <summary>Positions that are given for one kind of file apply whatever its header says.</summary>
    private Remedy Overrule(string fileRole)
    {
        var entries = rules.Columns.Select(choice => choice is { Used: false, Position: not null, FileRole: null } ? $"{fileRole}.{choice.Text}" : choice.Text);
        return Only(entries, $"To overrule the header of the {fileRole}");
    }

    private void ReportSheets()
    {
        var wanted = rules.Sheet.Shared;
        if (wanted is not (null or Workbook.EverySheet) && _sheets.Count > 0 && !_sheets.Exists(sheet => Workbook.IsSameSheet(sheet.Sheet, wanted)))
        {
            var cause = $"no workbook has such a sheet. The table of {_sheets[0].Path} is on {Phrase.Quote(_sheets[0].Sheet)}.";
            findings.Problem(Phrase.Flag("--sheet", wanted), cause);
        }

        foreach (var role in new[] { FileRole.Targets, FileRole.Perceivers }.Where(role => !_sheets.Exists(sheet => sheet.Role == role)))
        {
            if (rules.Sheet.Own(role) is { } own)
            {
                findings.Warn(Severity.Formality, Phrase.Flag("--sheet", $"{role}={own}"), $"it was not used, because the {role} are in no workbook.");
            }
        }
    }

    private void ReportTimeUnit(IEnumerable<RawCurve> curves)
    {
        if (rules.SecondsPerTimeUnit is not { } unit || !curves.All(curve => curve.UnitIsKnown) || _declaredUnits.Exists(own => own.SecondsPerUnit == unit))
        {
            return;
        }

        if (_declaredUnits.Count > 0)
        {
            var remedy = Remedy.Drop(FlagName.TimeUnit, "If the header is right");
            findings.Problem(_declaredUnits[0].Path, "its header gives the time another unit than --time-unit does.", remedy);
        }
        else if (unit != 1)
        {
            findings.Warn(Severity.Formality, "--time-unit", "it was not used, because every time has its own unit or comes from a rate.");
        }
    }

    private void ReportRate()
    {
        if (rules.RateHz is null)
        {
            return;
        }

        if (_otherRate is var (path, rate))
        {
            var cause = $"it gives its own rate, {Phrase.Number(rate)} samples a second, and --rate gives another.";
            if (_rateWasUsed)
            {
                findings.Warn(path, $"{cause} Its own was used.");
            }
            else
            {
                findings.Problem(path, cause, Remedy.Drop(FlagName.Rate, "If the file is right"));
            }
        }
        else if (!_rateWasUsed)
        {
            WarnUnused("--rate", "every file has its own times");
        }
    }

    /// <summary>It counts against a remedy that has the flag.</summary>
    private void WarnUnused(string flag, string reason) =>
        findings.Warn(new Finding(flag, $"it was not used, because {reason}.", []) { Severity = Severity.Formality, Bearing = Bearing.Doubt });

    private sealed record HeaderText(string Role, string Path, string Labels);
}

/// <summary>The flags that may be meant for the covariates or stimuli file, and so can only be judged when all of a command's files have been read.</summary>
internal sealed class SharedFlags(InputOptions options, IEnumerable<FileUse> ratings)
{
    private readonly ReadingRules _rules = new(options);
    private readonly List<FileUse> _files = [.. ratings];

    public void Note(FileUse file) => _files.Add(file);

    /// <summary>Warnings about those that no file had a use for.</summary>
    public List<Finding> Unused()
    {
        var unused = _rules.Columns.Where(choice => !CouldApply(choice))
            .Select(choice => new Finding(Phrase.Flag("--columns", choice.Text), "it was not used, because no file of that kind was given.", []))
            .ToList();

        var workbookRoles = _files.Where(file => file.IsWorkbook).Select(file => file.Role).ToHashSet();
        var unjudgedRoles = FileRole.All.Where(role => !FileRole.HoldsRatings(role) || !HasRatings);
        var lacksOwn = unjudgedRoles.Any(role => _rules.Sheet.Own(role) is not null && !workbookRoles.Contains(role));
        if (lacksOwn || (_rules.Sheet.Shared is not null && workbookRoles.Count == 0))
        {
            unused.Add(new(Phrase.Flag("--sheet", options.Sheet!), "it was not used, because no such workbook was given.", []));
        }

        if (options.DecimalMark is { } mark && !_files.Exists(file => file.UsedDecimalFlag))
        {
            unused.Add(new(Phrase.Flag("--decimal", mark), "it was not used, because no number is written with that mark.", []));
        }

        if (options.Match is { } match && _files.TrueForAll(file => FileRole.HoldsRatings(file.Role)))
        {
            unused.Add(new(Phrase.Flag("--match", match), "it was not used, because no covariates or stimuli were given.", []));
        }

        return unused.ConvertAll(finding => finding with { Severity = Severity.Formality });
    }

    /// <summary>If so, <see cref="FlagUse"/> has judged what concerns them alone.</summary>
    private bool HasRatings => _files.Exists(file => FileRole.HoldsRatings(file.Role));

    private bool CouldApply(ColumnChoice choice) =>
        (choice.IsForRatings && HasRatings)
        || _files.Exists(file => FileRole.TraitRoles(file.Role).Contains(choice.Role) && _rules.Choices(file.Role, choice.Role).Contains(choice));
}
