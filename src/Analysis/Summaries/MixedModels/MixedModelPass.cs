using Empalign.Analysis.Tables;

namespace Empalign.Analysis.Summaries;

/// <summary>What a study's mixed models come to.</summary>
internal sealed record MixedModelStatistics
{
    /// <summary>The rows of mixed_models.csv that have estimates.</summary>
    public required long FitCount { get; init; }

    /// <summary>Those among them with a variance of 0.</summary>
    public required long BoundaryCount { get; init; }

    /// <summary>Those among them that have one stimulus, and so are least-squares lines.</summary>
    public required long LineCount { get; init; }

    /// <summary>The rows of every <see cref="SampleStride"/>th perceiver, counted through the groups: few enough to plot.</summary>
    public required IReadOnlyList<MixedModelRow> Sample { get; init; }

    /// <summary>1 when <see cref="Sample"/> is complete.</summary>
    public required int SampleStride { get; init; }

    /// <summary>The rows of mixed_summary.csv.</summary>
    public required IReadOnlyList<SummaryRow> Summaries { get; init; }

    /// <summary>The rows of mixed_comparisons.csv.</summary>
    public required IReadOnlyList<ComparisonRow> Comparisons { get; init; }

    /// <summary>Between the methods' estimates, with the group in place of the stimulus. No file holds them.</summary>
    public required IReadOnlyList<MethodCorrelationRow> Correlations { get; init; }
}

/// <summary>One reading of the results, a group of stimuli at a time, which fits every perceiver's models and summarises their estimates.</summary>
internal sealed class MixedModelPass
{
    private const int MostSampledRows = 20_000;

    private readonly List<SummaryRow> _summaries = [];
    private readonly List<ComparisonRow> _comparisons = [];
    private readonly List<MethodCorrelationRow> _correlations = [];
    private readonly EvenSample<MixedModelRow[]> _sample = new();
    private long _fitCount;
    private long _boundaryCount;
    private long _lineCount;

    public static MixedModelStatistics Over(IReadOnlyList<StimulusGroup> groups, RowSinks sinks, Stream scratch, CancellationToken cancellation)
    {
        var pass = new MixedModelPass();
        foreach (var group in groups)
        {
            scratch.Position = 0;
            var spool = new EstimateSpool(scratch, group);
            pass.Fit(group, sinks, spool, cancellation);
            pass.Analyse(spool, cancellation);
        }

        return new MixedModelStatistics
        {
            FitCount = pass._fitCount,
            BoundaryCount = pass._boundaryCount,
            LineCount = pass._lineCount,
            Sample = [.. pass._sample.Kept.SelectMany(rows => rows)],
            SampleStride = pass._sample.Stride,
            Summaries = pass._summaries,
            Comparisons = pass._comparisons,
            Correlations = pass._correlations,
        };
    }

    private void Fit(StimulusGroup group, RowSinks sinks, EstimateSpool spool, CancellationToken cancellation)
    {
        foreach (var block in PerceiverModel.FitBlocks(group, cancellation))
        {
            foreach (var model in block)
            {
                Count(model.Row);
                sinks.MixedModels?.Invoke(model.Row);
                foreach (var blup in model.Blups())
                {
                    sinks.MixedBlups?.Invoke(blup);
                }
            }

            var rows = Array.ConvertAll(block, model => model.Row);
            spool.Add(rows);
            for (var first = 0; first < rows.Length; first += group.Settings.Count)
            {
                Sample(rows.AsSpan(first, group.Settings.Count));
            }
        }
    }

    private void Analyse(EstimateSpool spool, CancellationToken cancellation)
    {
        foreach (var estimate in spool.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            _summaries.AddRange(Descriptives.Of(estimate));
            _comparisons.AddRange(MethodComparisons.Of(estimate));
            _correlations.AddRange(MixedEstimates.Correlated.Contains(estimate.Measure) ? MethodCorrelations.Of(estimate) : []);
        }
    }

    private void Count(MixedModelRow row)
    {
        _fitCount += row.StimulusCount > 0 ? 1 : 0;
        _lineCount += row.StimulusCount == 1 ? 1 : 0;
        _boundaryCount += row.OnBoundary == true ? 1 : 0;
    }

    /// <summary>Keeps an evenly spaced sample of perceivers, and halves it whenever it grows too large.</summary>
    private void Sample(ReadOnlySpan<MixedModelRow> perceiver)
    {
        if (!_sample.TakesNext())
        {
            return;
        }

        _sample.Kept.Add(perceiver.ToArray());
        if (_sample.Kept.Count > 1 && _sample.Kept.Count * perceiver.Length > MostSampledRows)
        {
            _sample.Halve();
        }
    }
}
