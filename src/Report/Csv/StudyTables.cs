using Empalign.Analysis.Summaries;

namespace Empalign.Report.Csv;

/// <summary>Writes a finished study's CSV tables.</summary>
internal static class StudyTables
{
    /// <summary>Writes every table that the run and the options call for. The caller publishes them.</summary>
    public static StudyStatistics Write(StudyAnalysis study, OutputFiles files, CancellationToken cancellation)
    {
        var statistics = SummariseIntoLargeTables(study, files, cancellation);
        StudyLayouts.Summary("summary.csv", "stimulus").Write(files, statistics.Summaries);
        StudyLayouts.Comparisons("comparisons.csv", "stimulus").Write(files, statistics.Comparisons);
        StudyLayouts.MethodCorrelations().Write(files, statistics.MethodCorrelations);
        StudyLayouts.Sensitivity().Write(files, statistics.Sensitivity);
        StudyLayouts.Agreement().Write(files, statistics.Agreement);
        ModelLayouts.Write(statistics, files);
        if (study.Run.Analysis.HasSurrogates())
        {
            StudyLayouts.Chance().Write(files, statistics.Chance);
        }

        if (study.Run.Timing is not null)
        {
            StudyLayouts.PerceiverTiming(study.Sessions.Count > 0).Write(files, study.PerceiverTiming());
        }

        if (study.Options.Covariates is not null)
        {
            StudyLayouts.Associations().Write(files, statistics.Associations);
        }

        if (statistics.MixedModels is { } mixed)
        {
            StudyLayouts.Summary("mixed_summary.csv", "group").Write(files, mixed.Summaries);
            StudyLayouts.Comparisons("mixed_comparisons.csv", "group").Write(files, mixed.Comparisons);
        }

        if (study.Options.Curves)
        {
            StudyLayouts.Curves(study.Sessions.Count > 0, withTiming: study.Run.Timing is not null).Write(files, study.Curves(cancellation));
        }

        return statistics;
    }

    /// <summary>The large tables are written while the small ones are computed, which saves reading the results again for each.</summary>
    private static StudyStatistics SummariseIntoLargeTables(StudyAnalysis study, OutputFiles files, CancellationToken cancellation)
    {
        var withChance = study.Run.Analysis.HasSurrogates();
        var withSessions = study.Sessions.Count > 0;
        var withGroups = study.Options.Groups is not null;
        var settings = study.Run.Stimuli.Count > 0 ? study.Run.Stimuli[0].Settings : [];
        using var scratch = withGroups ? files.OpenScratch("mixed_summary.csv") : null;
        using var tables = new OpenTables(files);
        var sinks = new RowSinks
        {
            PerceiverScores = tables.Open(PerceiverScoresLayout.Of(settings, withChance, study.Sessions)),
            Alignments = tables.Open(StudyLayouts.Alignments(withChance, withSessions, withTiming: study.Run.Timing is not null)),
            Exclusions = tables.Open(StudyLayouts.Exclusions(withSessions)),
            Raters = tables.Open(StudyLayouts.Raters(withSessions)),
            MixedModels = withGroups ? tables.Open(StudyLayouts.MixedModels()) : null,
            MixedBlups = withGroups ? tables.Open(StudyLayouts.MixedBlups()) : null,
        };
        var statistics = study.Summarise(sinks, scratch, cancellation);
        tables.Complete();
        return statistics;
    }

    /// <summary>Tables that are written side by side.</summary>
    private sealed class OpenTables(OutputFiles files) : IDisposable
    {
        private readonly List<(Action Complete, Action Dispose)> _open = [];

        public Action<TRow> Open<TRow>(CsvLayout<TRow> layout)
        {
            var file = layout.Open(files);
            _open.Add((file.Complete, file.Dispose));
            return file.Add;
        }

        public void Complete() => _open.ForEach(file => file.Complete());

        public void Dispose() => _open.ForEach(file => file.Dispose());
    }
}
