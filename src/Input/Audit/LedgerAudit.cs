using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Headers;
using Empalign.Input.Readings;

namespace Empalign.Input.Audit;

/// <summary>A column that looks like the ratings is used too, or is named. All the ratings that were used are of one scale.</summary>
internal static class LedgerAudit
{
    /// <summary>The chosen headers are those that --columns names.</summary>
    public static void Check(CurveSet set, IEnumerable<string> chosenHeaders, Findings findings)
    {
        var longOnes = set.Readings.FindAll(reading => reading.Ratings.Count == 1);
        foreach (var reading in longOnes)
        {
            var (header, rating) = (reading.Header, reading.Ratings[0]);
            if (Phrase.List(reading.SpareColumns.Where(column => LookAlike(header, rating, column)).Select(header.Describe)) is { Length: > 0 } columns)
            {
                var finding = new Finding(header.Place, $"the ratings were taken from {header.Describe(rating)} alone, and not from {columns}.", []);
                findings.Warn(finding with { Topic = $"columns like the {set.Role}' ratings", Severity = Severity.Omission, Bearing = Bearing.Doubt });
            }
        }

        set.Readings.ForEach(reading => CheckNameColumns(reading, findings));
        var chosen = chosenHeaders.Select(HeaderWords.Key).ToHashSet();
        if (longOnes.Where(NamesScale).DistinctBy(Key).Where(reading => !chosen.Contains(Key(reading))).ToList() is [var one, var other, ..])
        {
            var cause = $"its ratings are headed {Phrase.Quote(Label(other))}, and those of {one.Header.Table.Name} {Phrase.Quote(Label(one))}.";
            findings.Warn(other.Header.Table.Name, $"{cause} They were read as one scale. If they are two, run each by itself.");
        }

        static string Key(Reading reading) => HeaderWords.Key(Label(reading));
    }

    private static void CheckNameColumns(Reading reading, Findings findings)
    {
        var header = reading.Header;
        foreach (var role in CurveLabel.UsualRoles)
        {
            var headed = reading.SpareColumns.Where(column => header.Meanings[column] == new HeaderMeaning(role, IsClear: true));
            foreach (var column in headed.Where(column => reading[role] is { Origin: not Origin.Column } && header.Varies(column)))
            {
                var cause = $"{header.Describe(column)} holds several names, but the {ColumnChoice.Word(role)} was not taken from it.";
                findings.Warn(new Finding(header.Place, cause, []) { Bearing = Bearing.Doubt });
            }
        }
    }

    private static string Label(Reading reading) => reading.Header.Labels[reading.Ratings[0]];

    /// <summary>"rating" and "value" name no scale, and neither does a header that names the curve.</summary>
    private static bool NamesScale(Reading reading)
    {
        var isInFileName = LooseName.OfFile(reading.Header.Table.Path).Contains(Label(reading), StringComparison.Ordinal);
        var namesCurve = reading.Header.IsTargets || reading.IsWide || isInFileName;
        return reading.Header.Meanings[reading.Ratings[0]] is not { IsClear: true } && (!namesCurve || reading.Header.Table.Recording is not null);
    }

    /// <summary>Whether the headers differ only in a number, or neither says what it measures and the numbers cover the same range.</summary>
    private static bool LookAlike(Header header, int rating, int other)
    {
        var (label, otherLabel) = (header.Labels[rating], header.Labels[other]);
        if (label.Any(char.IsAsciiDigit) && otherLabel.Any(char.IsAsciiDigit) && label.Where(char.IsLetter).SequenceEqual(otherLabel.Where(char.IsLetter)))
        {
            return header.HasNumbers(other);
        }

        var areUnnamed = header.Tool is null && HeaderWords.Measures(label).SequenceEqual(HeaderWords.Measures(otherLabel)) && header.Meanings[other] is null;
        if (!areUnnamed || header.Numbers(other) is not { Count: >= RawCurve.FewestSamples } others || header.Numbers(rating) is not [_, ..] own)
        {
            return false;
        }

        var shared = Math.Min(own.Max(), others.Max()) - Math.Max(own.Min(), others.Min());
        var whole = Math.Max(own.Max(), others.Max()) - Math.Min(own.Min(), others.Min());
        return shared > 0.4 * whole && !header.Advances(other) && !HeaderWords.IsCounter(otherLabel);
    }
}
