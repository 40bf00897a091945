using Empalign.Analysis.Methods;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Timing;
using Empalign.Report.Wording;

namespace Empalign.Cli.Views;

/// <summary>The closing summary of a study: accuracy and phase distance by stimulus and method, the lags, and who was left out.</summary>
internal static class StudySummaryView
{
    private const int MostRows = 60;
    private const int MostPairsNamed = 5;

    public static void Print(StudyStatistics statistics)
    {
        PrintMeans("Empathic accuracy (mean r)", statistics, Measure.R);
        PrintMeans("Phase distance (mean, in radians; 0 is no warping)", statistics, Measure.PhaseDistance);
        Terminal.Print(SummaryNoticeText.PhaseCaution);
        PrintLags(statistics.Timing);
        var sessions = statistics.Sessions.Count > 1 ? $" in {statistics.Sessions.Count:N0} sessions. The means count each perceiver once" : "";
        var perceivers = $"{statistics.PerceiverCount:N0} perceivers{sessions}";
        Terminal.Print($"Analysed {statistics.AnalysedPairCount:N0} of {statistics.PairCount:N0} pairs, from {perceivers}.");
        foreach (var (status, count, pairs) in statistics.Exclusions)
        {
            var named = string.Join(", ", pairs.Take(MostPairsNamed).Select(pair => pair.Key));
            Terminal.Print($"  {count:N0} {status.Name()} ({status.Reason()}): {named}{(count > MostPairsNamed ? ", and more in exclusions.csv" : "")}");
        }
    }

    private static void PrintLags(IReadOnlyList<TimingSummary> byNu)
    {
        if (byNu.Count == 0)
        {
            return;
        }

        Terminal.Print("");
        Terminal.Print("How late the perceivers are (bayes, in seconds; perceiver_timing.csv has each, with an interval)");
        Terminal.PrintTable(["nu", "median", "middle half", "told", "near nu", "cannot tell"], 0, byNu.Take(MostRows).Select(timing => new[]
        {
            $"{timing.NuSeconds}",
            $"{timing.Quartiles?.Median:F1}",
            timing.Quartiles is { } quartiles ? $"{quartiles.Q1:F1} to {quartiles.Q3:F1}" : "",
            $"{timing.CountOf(LagDoubt.None):N0}",
            $"{timing.CountOf(LagDoubt.NearLimit):N0}",
            $"{timing.RaterCount - timing.FollowingCount:N0}",
        }));
    }

    // A line for each stimulus and ν. The methods that take no ν stand once, on the stimulus's first line.
    private static void PrintMeans(string title, StudyStatistics statistics, Measure measure)
    {
        var summaries = statistics.Summaries.Where(row => row.Measure == measure).ToList();
        var methods = summaries.Select(row => row.Method).Distinct().Order().ToList();
        var nus = summaries.Select(row => row.NuSeconds).Where(nu => nu is not null).Distinct().DefaultIfEmpty().ToList();
        var stimuli = summaries.GroupBy(row => row.Scope).ToList();
        IEnumerable<string[]> Lines(IGrouping<string, SummaryRow> stimulus) => nus.Select((nu, line) => (string[])
        [
            line == 0 ? stimulus.Key : "",
            line == 0 ? $"{stimulus.Max(row => row.Count)}" : "",
            $"{nu}",
            .. methods.Select(method =>
                $"{stimulus.FirstOrDefault(row => row.Method == method && (row.NuSeconds is null ? line == 0 : row.NuSeconds == nu))?.Mean:F3}"),
        ]);

        Terminal.Print(title);
        Terminal.PrintTable(["stimulus", "n", "nu", .. methods.Select(method => method.Name())], 1, stimuli.SelectMany(Lines).Take(MostRows));
        if ((long)stimuli.Count * nus.Count > MostRows)
        {
            Terminal.Print($"These are the first {MostRows} lines; summary.csv has them all.");
        }
    }
}
