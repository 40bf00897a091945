using System.Runtime.CompilerServices;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;

namespace Empalign.Input.Curves;

/// <summary>Finds the curves that a row adds to: one for each rating column, or one in all if the row is a curve.</summary>
internal sealed class RowCurves(Layout layout, CurveNamer namer, CurveSet set, CellReader cells, Findings findings)
{
    private readonly RawCurve[] _curves = new RawCurve[layout.RowIsCurve ? 1 : layout.Ratings.Count];
    private readonly WatchedCell _perceiver = new(layout.PerceiverColumn);
    private readonly WatchedCell _stimulus = new(layout.StimulusColumn);
    private readonly WatchedCell _sessionCell = new(layout.SessionColumn);
    private readonly SpareCells _spareCells = new(layout);
    private readonly Dictionary<string, CurveLabel?> _splitNames = [];
    private readonly string _path = layout.Header.Table.Path;
    private (string? Perceiver, string? Name) _session;
    private bool _areCurrent;

    /// <summary>Lists the curves that a column or a file holds whole, even if they prove to have no sample.</summary>
    public void ClaimWholeCurves(ReadingRules rules)
    {
        var twins = layout.Ratings.Take(_curves.Length).GroupBy(rating => rating.Label).FirstOrDefault(group => group.Count() > 1);
        if (twins is not null)
        {
            var columns = Phrase.List(twins.Select(rating => layout.Header.Describe(rating.Index)));
            throw new UnreadableException(layout.Header.Place, $"{columns} name the same curve. Remove or rename one.");
        }

        if (layout.RowsNameCurves)
        {
            return;
        }

        Fill(null, null, null);
        _areCurrent = true;
        foreach (var curve in _curves)
        {
            curve.HasSeveralOwners = curve.Owner is not null;
            if (curve.HasSeveralOwners && rules.Keep is null)
            {
                findings.Problem(_path, $"it holds {curve.Name}, and so does {curve.Owner}. Remove or rename one.", TwoOwnersRemedies(rules));
            }

            (curve.Owner, curve.Aliases) = (_path, layout.Aliases);
        }
    }

    /// <summary>Null, with a problem recorded, if the row lacks a name.</summary>
    [MethodImpl(HotPath.Optimised)]
    public RawCurve[]? Of(RowReader row)
    {
        var areOthers = _perceiver.Update(row) | _stimulus.Update(row) | _sessionCell.Update(row) | !_areCurrent;
        if (areOthers && !(_areCurrent = TryFill(row)))
        {
            return null;
        }

        _spareCells.Note(row, _curves, areOthers);
        return _curves;
    }

    private List<Remedy> TwoOwnersRemedies(ReadingRules rules)
    {
        Remedy[] oneColumn = _curves.Length > 1 ? [Remedy.Ask(FlagName.Columns, "rating=NAME", "If only one column of each file holds ratings")] : [];
        Remedy[] sessions = _curves is [{ IsTarget: false, Session: null }] ? [rules.FilesAsSessionsRemedy] : [];
        return [.. oneColumn, .. sessions, .. ReadingRules.KeepRemedies];
    }

    private bool TryFill(RowReader row)
    {
        if (!(IsUsable(_perceiver, "perceiver", row) & IsUsable(_stimulus, "stimulus", row) & TryTakeSession(row)))
        {
            return false;
        }

        if (!layout.SplitsPerceiverColumn)
        {
            var stimulus = layout.Header.IsCarma2014 && _stimulus.Text is not null ? LooseName.Stem(_stimulus.Text) : _stimulus.Text;
            Fill(_perceiver.Text, stimulus, _session.Name);
            return true;
        }

        if (Split(_perceiver.Text!, row) is not { } label)
        {
            return false;
        }

        Fill(label.Perceiver, _stimulus.Text ?? label.Stimulus, _session.Name ?? label.Session);
        return true;
    }

    /// <summary>Within one perceiver's rows an empty cell continues the one above, as under merged cells.</summary>
    private bool TryTakeSession(RowReader row)
    {
        if (_sessionCell.Text is "" && _session.Name is not null && _session.Perceiver == _perceiver.Text)
        {
            return true;
        }

        var isUsable = IsUsable(_sessionCell, "session", row);
        _session = (_perceiver.Text, isUsable ? _sessionCell.Text : null);
        return isUsable;
    }

    private void Fill(string? perceiverName, string? stimulusName, string? sessionName)
    {
        for (var i = 0; i < _curves.Length; i++)
        {
            var label = layout.Ratings[i].Label;
            _curves[i] = set.Curve(perceiverName ?? label.Perceiver ?? "", stimulusName ?? label.Stimulus!, sessionName ?? label.Session, _path);
        }
    }

    private CurveLabel? Split(string text, RowReader row)
    {
        if (!_splitNames.TryGetValue(text, out var label))
        {
            var place = cells.Place(row.Number, _perceiver.Column);
            _splitNames[text] = label = namer.OfLabel(text, place);
            if (label is null)
            {
                findings.Problem(place, $"{Phrase.Quote(text)} does not fit {Phrase.Flag("--names", namer.Pattern!.Text)}.");
            }
        }

        return label;
    }

    /// <summary>jsPsych's column of that name may serve only the instructions.</summary>
    private List<Remedy> OtherStimuli()
    {
        const int MostOffered = 4;
        var header = layout.Header;
        var telling = layout.SpareColumns.Where(column => header.IsText(column) && header.Body.All(row => row[column].Length > 0))
            .Where(column => header.Values(column).Distinct().Count() > 1 || header.Values(column).Any(namer.IsTarget));
        return [.. telling.Take(MostOffered).Select(column => header.Choose(ColumnRole.Stimulus, column, $"If {header.Describe(column)} names it"))];
    }

    private bool IsUsable(WatchedCell cell, string word, RowReader row)
    {
        if (cell.Text is null or { Length: > 0 and <= InputLimits.NameLength })
        {
            return true;
        }

        // The samples of one trial share its row.
        if (row.Number == cell.FaultyRow)
        {
            return false;
        }

        cell.FaultyRow = row.Number;
        var cause = cell.Text.Length == 0 ? $"the {word} is empty. Every row needs its own; delete a row of totals or notes." : InputLimits.NameTooLong;
        findings.Problem(cells.Place(row.Number, cell.Column), cause, cell == _stimulus && layout.Header.Table.Series is not null ? OtherStimuli() : []);
        return false;
    }
}
