using Empalign.Analysis.Studies;
using Empalign.Input.Checks;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;

namespace Empalign.Input.Traits;

/// <summary>Collects the columns of a stimuli file that only a model has a use for. A fault in one costs that column, and stops nothing.</summary>
internal sealed class StimulusTraits
{
    private readonly Header _header;
    private readonly List<LevelColumn> _texts;
    private readonly List<NumberColumn> _numbers;

    public StimulusTraits(TraitTable table, IEnumerable<int> columns, ReadingRules rules)
    {
        _header = table.Header;
        var holdsText = columns.Where(column => _header.Labels[column].Length > 0).ToLookup(table.HoldsText);
        _texts = [.. holdsText[true].Select(column => new LevelColumn(_header, column, rules.Missing))];
        _numbers = [.. holdsText[false].Select(column => new NumberColumn(_header, column, rules))];
    }

    public void Add(string stimulus, RowReader row)
    {
        _texts.ForEach(column => column.Add(stimulus, row));
        _numbers.ForEach(column => column.Add(stimulus, row));
    }

    public List<TraitColumn> Categories(Findings findings)
    {
        var usable = _texts.FindAll(column => IsUsable(column.Index, column.Fault, findings) && column.LevelCount > 0);
        usable.ForEach(column => column.WarnOfTwins(findings));
        return usable.ConvertAll(column => column.Category);
    }

    public List<Covariate> Covariates(Findings findings)
    {
        var usable = _numbers.FindAll(column => IsUsable(column.Index, column.Finish(), findings) && column.Values.Count > 0);
        foreach (var warning in usable.SelectMany(column => column.Warnings))
        {
            findings.Warn(warning.Severity, warning.Place, warning.Cause, warning.Remedies);
        }

        var covariates = usable.ConvertAll(column => new Covariate(_header.Labels[column.Index], column.Values));
        covariates.ForEach(covariate => MissingCodeCheck.Warn(covariate, _header.Table.Path, findings));
        return covariates;
    }

    private bool IsUsable(int column, string? fault, Findings findings)
    {
        if (fault is not null)
        {
            findings.Warn(Severity.Omission, _header.Table.Path, $"{_header.Describe(column)} was skipped, because {fault.TrimEnd('.')}.");
        }

        return fault is null;
    }

    private sealed class NumberColumn
    {
        private readonly Findings _faults = new();
        private readonly Header _header;
        private readonly CellReader _cells;

        public NumberColumn(Header header, int column, ReadingRules rules)
        {
            (_header, Index) = (header, column);
            _cells = new CellReader(header.Table, header.Labels, rules, _faults);
        }

        public int Index { get; }

        public Dictionary<string, double> Values { get; } = [];

        public IReadOnlyList<Finding> Warnings => _faults.Warnings;

        public void Add(string stimulus, RowReader row)
        {
            var value = _cells.Value(row, Index);
            if (!double.IsNaN(value) && !Values.TryAdd(stimulus, value) && Values[stimulus] != value)
            {
                _faults.Problem("", $"it differs between the rows of {Phrase.Quote(stimulus)}");
            }
        }

        /// <summary>Returns why no model could use it, or null.</summary>
        public string? Finish()
        {
            _cells.Finish();
            if (!_header.HasOwnLabel(Index))
            {
                return "another column has the same header";
            }

            return _faults.Problems is [var fault, ..] ? (fault with { Place = "" }).ToString() : null;
        }
    }
}
