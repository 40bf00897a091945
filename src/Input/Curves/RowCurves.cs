using System.Runtime.CompilerServices;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;
using static Empalign.Input.Layouts.ColumnRoles;

namespace Empalign.Input.Curves;

/// <summary>Finds the curves that a row adds to: one for each rating column, or one in all if the row is a curve.</summary>
internal sealed class RowCurves(Layout layout, CurveNamer namer, CurveSet set, CellReader cells, Findings findings)
{
    private readonly RawCurve[] curves = new RawCurve[layout.RowIsCurve ? 1 : layout.Ratings.Count];
    private readonly NameCell perceiver = new(layout.PerceiverColumn, "perceiver");
    private readonly NameCell stimulus = new(layout.StimulusColumn, "stimulus");
    private readonly Dictionary<string, CurveLabel?> splitNames = [];
    private readonly string path = layout.Header.Table.Path;
    private bool areCurrent;

    /// <summary>Lists the curves that a column or a file holds whole, even if they prove to have no sample.</summary>
    public void ClaimWholeCurves()
    {
        var twins = layout.Ratings.Take(curves.Length).GroupBy(rating => rating.Label).FirstOrDefault(group => group.Count() > 1);
        if (twins is not null)
        {
            throw new UnreadableException(layout.Header.Place, $"{Phrase.List(twins.Select(rating => layout.Header.Describe(rating.Index)))} name the same curve. Remove or rename one.");
        }

        if (layout.HasNameColumn)
        {
            return;
        }

        Fill(null, null);
        areCurrent = true;
        foreach (var curve in curves)
        {
            if (curve.Owner is { } owner)
            {
                findings.Problem(path, $"it holds {curve.Name}, and so does {owner}. Remove one{(curves.Length > 1 ? ", or choose one column of each file with --columns rating=NAME" : ", or tell them apart with --names")}.");
            }

            (curve.Owner, curve.Aliases) = (path, layout.Aliases);
        }
    }

    /// <summary>Null, with a problem recorded, if the row lacks a name.</summary>
    [MethodImpl(HotPath.Optimised)]
    public RawCurve[]? Of(RowReader row)
    {
        // Rows of one curve mostly follow each other, so the names are decoded only when their bytes change.
        if (!(perceiver.Update(row) | stimulus.Update(row)) && areCurrent)
        {
            return curves;
        }

        areCurrent = IsUsable(perceiver, row) & IsUsable(stimulus, row);
        if (areCurrent && layout.SplitsPerceiverColumn)
        {
            if (Split(perceiver.Text!, row) is { } label)
            {
                Fill(label.Perceiver, label.Stimulus);
            }
            else
            {
                areCurrent = false;
            }
        }
        else if (areCurrent)
        {
            Fill(perceiver.Text, layout.Header.IsCarma2014 && stimulus.Text is not null ? LooseName.Stem(stimulus.Text) : stimulus.Text);
        }

        return areCurrent ? curves : null;
    }

    private void Fill(string? perceiverName, string? stimulusName)
    {
        for (var i = 0; i < curves.Length; i++)
        {
            var label = layout.Ratings[i].Label;
            curves[i] = set.Curve(perceiverName ?? label.Perceiver ?? "", stimulusName ?? label.Stimulus!, path);
        }
    }

    private CurveLabel? Split(string text, RowReader row)
    {
        if (!splitNames.TryGetValue(text, out var label))
        {
            splitNames[text] = label = namer.OfLabel(text, cells.Place(row.Number, perceiver.Column));
            if (label is null)
            {
                findings.Problem(cells.Place(row.Number, perceiver.Column), $"{Phrase.Quote(text)} does not fit {Phrase.Flag("--names", namer.Pattern!.Text)}.");
            }
        }

        return label;
    }

    private bool IsUsable(NameCell cell, RowReader row)
    {
        if (cell.Text is null or { Length: > 0 and <= InputLimits.NameLength })
        {
            return true;
        }

        findings.Problem(cells.Place(row.Number, cell.Column), cell.Text.Length == 0
            ? $"the {cell.Word} is empty. Every row needs its own; delete a row of totals or notes."
            : $"the name is longer than the limit of {InputLimits.NameLength} characters.");
        return false;
    }

    private sealed class NameCell(int column, string word)
    {
        private byte[] bytes = new byte[32];
        private int length = -1;

        public int Column => column;

        public string Word => word;

        /// <summary>Null when there is no such column.</summary>
        public string? Text { get; private set; }

        /// <summary>Whether the cell differs from that of the row before.</summary>
        [MethodImpl(HotPath.Optimised)]
        public bool Update(RowReader row)
        {
            if (column == None)
            {
                return false;
            }

            var current = row.Bytes(column);
            if (current.Length == length && current.SequenceEqual(bytes.AsSpan(0, length)))
            {
                return false;
            }

            length = current.Length;
            bytes = length > bytes.Length ? new byte[length] : bytes;
            current.CopyTo(bytes);
            Text = row.Text(column);
            return true;
        }
    }
}
