namespace Empalign.Analysis.Tables;

/// <summary>A row of agreement.csv: how well one stimulus's perceivers agree with each other, on unaligned bins.</summary>
public sealed record AgreementRow
{
    /// <summary>What was rated.</summary>
    public required string Stimulus { get; init; }

    /// <summary>How many perceivers are behind the row.</summary>
    public int Count { get; init; }

    /// <summary>How many bins any of them rated.</summary>
    public int BinCount { get; init; }

    /// <summary>ICC(A,1): absolute agreement, of one perceiver.</summary>
    public double? AgreementOfOne { get; init; }

    /// <summary>ICC(A,k): absolute agreement, of the perceivers' mean.</summary>
    public double? AgreementOfMean { get; init; }

    /// <summary>ICC(C,1): consistency, which forgives a constant offset, of one perceiver.</summary>
    public double? ConsistencyOfOne { get; init; }

    /// <summary>ICC(C,k): consistency, of the perceivers' mean.</summary>
    public double? ConsistencyOfMean { get; init; }

    /// <summary>Why a value is missing, or how many bins are.</summary>
    public string? Note { get; init; }

    internal static OutputTable<AgreementRow> Table { get; } = new OutputTable<AgreementRow>("agreement.csv")
        .Text("stimulus", row => row.Stimulus)
        .Number("n", row => row.Count)
        .Number("n_bins", row => row.BinCount)
        .Number("icc_a1", row => row.AgreementOfOne)
        .Number("icc_ak", row => row.AgreementOfMean)
        .Number("icc_c1", row => row.ConsistencyOfOne)
        .Number("icc_ck", row => row.ConsistencyOfMean)
        .Text("note", row => row.Note);
}
