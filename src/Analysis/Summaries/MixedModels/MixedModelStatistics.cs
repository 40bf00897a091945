using Empalign.Analysis.Tables;

namespace Empalign.Analysis.Summaries;

/// <summary>What a study's mixed models come to. It reads the results a group of stimuli at a time, and fits every perceiver's models.</summary>
internal sealed class MixedModelStatistics
{
    private const int MostSampledRows = 20_000;

    private readonly EvenSample<MixedModelRow[]> _sample = new();

    public MixedModelStatistics(IReadOnlyList<StimulusGroup> groups, RowSinks sinks, Stream scratch, CancellationToken cancellation)
    {
        foreach (var group in groups)
        {
            scratch.Position = 0;
            var spool = new EstimateSpool(scratch, group);
            Fit(group, sinks, spool, cancellation);
            Analyse(spool, cancellation);
        }
    }

    /// <summary>The rows of mixed_models.csv that have estimates.</summary>
    public long FitCount { get; private set; }

    /// <summary>Those among them with a variance of 0.</summary>
    public long BoundaryCount { get; private set; }

    /// <summary>Those among them that have one stimulus, and so are least-squares lines.</summary>
    public long LineCount { get; private set; }

    /// <summary>The rows of every <see cref="SampleStride"/>th perceiver, counted through the groups: few enough to plot.</summary>
    public List<MixedModelRow> Sample => [.. _sample.Kept.SelectMany(rows => rows)];

    /// <summary>1 when <see cref="Sample"/> is complete.</summary>
    public int SampleStride => _sample.Stride;

    /// <summary>The rows of mixed_summary.csv.</summary>
    public List<SummaryRow> Summaries { get; } = [];

    /// <summary>The rows of mixed_comparisons.csv.</summary>
    public List<ComparisonRow> Comparisons { get; } = [];

    /// <summary>Between the methods' estimates, with the group in place of the stimulus. No file holds them.</summary>
    public List<MethodCorrelationRow> Correlations { get; } = [];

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
                AddToSample(rows.AsSpan(first, group.Settings.Count));
            }
        }
    }

    private void Analyse(EstimateSpool spool, CancellationToken cancellation)
    {
        foreach (var estimate in spool.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            Summaries.AddRange(Descriptives.Of(estimate));
            Comparisons.AddRange(MethodComparisons.Of(estimate));
            Correlations.AddRange(MixedEstimates.Correlated.Contains(estimate.Measure) ? MethodCorrelations.Of(estimate) : []);
        }
    }

    private void Count(MixedModelRow row)
    {
        FitCount += row.StimulusCount > 0 ? 1 : 0;
        LineCount += row.StimulusCount == 1 ? 1 : 0;
        BoundaryCount += row.OnBoundary == true ? 1 : 0;
    }

    /// <summary>Keeps an evenly spaced sample of perceivers, and halves it whenever it grows too large.</summary>
    private void AddToSample(ReadOnlySpan<MixedModelRow> perceiver)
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
