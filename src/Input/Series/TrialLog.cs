using Empalign.Analysis.Studies;
using Empalign.Input.Formats;
using Empalign.Input.Readings;

namespace Empalign.Input.Series;

/// <summary>Follows the trials of all the targets' or perceivers' files, to name those that were passed over and should have been ratings.</summary>
internal sealed class TrialLog
{
    private const int MostNamed = 50;

    private readonly HashSet<Trial> _rated = [];
    private readonly OrderedDictionary<(Trial Trial, bool IsDamaged), string> _placeOfPassed = [];

    /// <summary>Of the table that is being read.</summary>
    public Reading? Reading { get; set; }

    public long PassedOverCount { get; private set; }

    public void NoteRated(RowReader row)
    {
        var trial = TrialOf(row);
        _rated.Add(trial);
        _rated.Add(trial with { Session = "" });
    }

    /// <summary>Takes a row with its names alone. It is damaged if it holds what is left of a series.</summary>
    public void NotePassedOver(RowReader row, bool isDamaged)
    {
        PassedOverCount++;
        var (trial, header) = (TrialOf(row), Reading!.Header);

        // Files that were joined repeat their header.
        var namesNobody = Reading.Perceiver is { Column: >= 0 and var column } && (trial.Perceiver == "" || trial.Perceiver == header.Labels[column]);
        if (isDamaged || !namesNobody)
        {
            _placeOfPassed.TryAdd((trial, isDamaged), header.Table.Place(row.Number));
        }
    }

    public void Warn(string source, Findings findings)
    {
        if (_placeOfPassed.Count == 0)
        {
            return;
        }

        var raters = _rated.Select(trial => trial.Perceiver).Append("").ToHashSet();
        var byRaters = _placeOfPassed.ToLookup(entry => raters.Contains(entry.Key.Trial.Perceiver));
        if (byRaters[false].Select(entry => entry.Key.Trial.Perceiver).Distinct().ToList() is { Count: > 0 } names)
        {
            var who = $"{Phrase.Count(names.Count, "perceiver")}, left out of the study: {Phrase.Names(names, MostNamed)}";
            findings.Warn(Severity.Omission, source, $"there is no list of ratings for {who}.");
        }

        var ratedByAnyone = _rated.Select(trial => trial with { Perceiver = "" }).ToHashSet();
        var lost = byRaters[true].Where(entry => entry.Key.IsDamaged || IsLacking(entry.Key.Trial)).ToList();
        if (lost.Count > 0)
        {
            var trials = Phrase.List(lost.Select(entry => $"{entry.Key.Trial.Name} ({entry.Value})"), MostNamed);
            findings.Warn(
                Severity.Omission,
                source,
                $"the ratings are absent or are no list of numbers in {Phrase.Count(lost.Count, "trial")}, left out of the study: {trials}.");
        }

        bool IsLacking(Trial trial) => ratedByAnyone.Contains(trial with { Perceiver = "" }) && !_rated.Contains(trial);
    }

    private Trial TrialOf(RowReader row)
    {
        return new(Name(Reading!.Perceiver), Name(Reading.Stimulus), Name(Reading.Session));

        string Name(NameSource? source) => source is { Column: >= 0 } ? row.Text(source.Column) : source?.Name ?? "";
    }

    /// <summary>As the file spells them. Each is empty if the trial has no such name.</summary>
    private sealed record Trial(string Perceiver, string Stimulus, string Session)
    {
        public string Name => string.Join(" on ", new[] { Perceiver, Stimulus }.Where(name => name.Length > 0).Select(Phrase.Quote));
    }
}
