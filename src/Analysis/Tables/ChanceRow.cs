using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of chance.csv: accuracy beside its chance level, over a stimulus's perceivers.</summary>
public sealed record ChanceRow
{
    /// <summary>What was rated.</summary>
    public required string Stimulus { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>How many perceivers are behind the row.</summary>
    public int Count { get; init; }

    /// <summary>The mean accuracy.</summary>
    public double? MeanR { get; init; }

    /// <summary>The mean of <see cref="AlignmentRow.ChanceR"/>.</summary>
    public double? MeanChanceR { get; init; }

    /// <summary>The mean of <see cref="AlignmentRow.ExcessZ"/>.</summary>
    public double? MeanExcessZ { get; init; }

    /// <summary>The lower end of the 95% t interval of that mean.</summary>
    public double? CiLow { get; init; }

    /// <summary>Its upper end.</summary>
    public double? CiHigh { get; init; }

    /// <summary>The share of perceivers whose <see cref="AlignmentRow.PChance"/> is at most 0.05.</summary>
    public double? ShareAboveChance { get; init; }

    /// <summary>Why a value is missing, if one is.</summary>
    public string? Note { get; init; }

    internal static OutputTable<ChanceRow> Table { get; } = new OutputTable<ChanceRow>("chance.csv", when: run => run.HasSurrogates)
        .Text("stimulus", row => row.Stimulus)
        .MethodAndNu(row => row.Method, row => row.NuSeconds)
        .Number("n", row => row.Count)
        .Number("mean_r", row => row.MeanR)
        .Number("mean_chance_r", row => row.MeanChanceR)
        .Number("mean_excess_z", row => row.MeanExcessZ)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Number("share_above_chance", row => row.ShareAboveChance)
        .Text("note", row => row.Note);
}
