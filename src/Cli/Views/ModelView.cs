using Empalign.Analysis.Methods;
using Empalign.Analysis.Models;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Report.Wording;

namespace Empalign.Cli.Views;

/// <summary>The closing summary of a study's reliability, and of its model, at the headline setting's ν.</summary>
internal static class ModelView
{
    private const int MostCoefficients = 12;

    public static void Print(StudyStatistics statistics)
    {
        if (statistics.Reliability.MinBy(row => Headline.Rank(row.Method, row.NuSeconds)) is not { } headline)
        {
            return;
        }

        PrintReliability(statistics.Reliability.Where(row => row.NuSeconds is null || row.NuSeconds == headline.NuSeconds));
        if (statistics.Model is { } model)
        {
            PrintTests(model, headline.Method, headline.NuSeconds);
            PrintLagSizes(model, headline.NuSeconds);
        }
    }

    private static void PrintReliability(IEnumerable<ReliabilityRow> rows)
    {
        static string[] Line(ReliabilityRow row) =>
            [row.Measure.Name(), row.Method.Name(), $"{row.NuSeconds}", $"{row.Reliability:F2}", $"{row.CiLow:F2} to {row.CiHigh:F2}", $"{row.StimuliFor0p8}"];

        List<string[]> lines = [.. rows.Where(row => row.Reliability is not null).Select(Line)];
        if (lines.Count > 0)
        {
            Terminal.Print("Reliability (how consistently the stimuli rank the perceivers)");
            Terminal.PrintTable(["measure", "method", "nu", "reliability", "95% interval", "stimuli for 0.8"], 2, lines);
        }
    }

    // Accuracy is shown under the headline's method, and the lag under the one method that has it.
    private static void PrintTests(ModelStatistics model, AlignmentMethod method, double? nuSeconds)
    {
        static string Name(ModelTestRow row) => (row.Scope?.At is { } at ? $"{row.Term} at {at}" : row.Term) + (IsRestricted(row) ? " (restricted)" : "");
        static bool IsRestricted(ModelTestRow row) => row is { P: not null, Scope.Restriction: not null };
        static string[] Line(ModelTestRow row) => row.P is { } p
            ? [Name(row), $"{row.F:F2}", $"{row.NumeratorDf}, {row.DenominatorDf:F1}", p < 0.001 ? "< 0.001" : $"{p:F3}"]
            : [row.Term, "", "", ""];

        var shown = model.Tests.Where(row => row.NuSeconds == nuSeconds && row.Outcome.IsQuoted() && (row.Method == method || row.Outcome != Measure.FisherZ));
        foreach (var fit in shown.GroupBy(row => row.Outcome).Where(fit => fit.Any(row => row.P is not null)))
        {
            var file = (fit.Key == Measure.Lag ? ModelTestRow.LagTable : ModelTestRow.Table).FileName;
            var outcome = SummaryNoticeText.Fit(fit.Key, fit.First().Method, nuSeconds);
            Terminal.Print($"The model {model.Formula.WithGroupings}, for {outcome} ({file} has every setting)");
            Terminal.PrintTable(["term", "F", "df", "p"], 1, fit.Select(Line));
            if (fit.Any(IsRestricted))
            {
                Terminal.Print($"A restricted test leaves out cells or takes in other terms. Its note in {file} says which.");
            }
        }
    }

    private static void PrintLagSizes(ModelStatistics model, double? nuSeconds)
    {
        var sizes = model.Coefficients.FindAll(row => row is { Outcome: Measure.Lag, Estimate: not null } && row.NuSeconds == nuSeconds);
        if (sizes.Count is > 0 and <= MostCoefficients)
        {
            Terminal.Print($"The lag's coefficients, in seconds ({ModelCoefficientRow.LagTable.FileName})");
            Terminal.PrintTable(
                ["term", "estimate", "95% interval"], 1, sizes.Select(row => new[] { row.Term, $"{row.Estimate:F2}", $"{row.CiLow:F2} to {row.CiHigh:F2}" }));
        }
    }
}
