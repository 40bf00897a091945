using Empalign.Analysis.Methods;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Report.Tables;

/// <summary>How many perceivers a study has, and the names of those with at least one usable result.</summary>
internal sealed record Roster(int Count, IReadOnlyList<string> Analysed);

/// <summary>perceiver_scores.csv: a row for each perceiver, with the mean Fisher z over their stimuli, and its r, under each setting.</summary>
internal static class PerceiverScoreTable
{
    public static Roster Write(RunResults run, OutputFiles files, CancellationToken cancellation)
    {
        var settings = run.Stimuli.Count > 0 ? run.Stimuli[0].Settings : [];
        var withChance = run.Analysis.Surrogates > 0;
        var header = string.Concat(settings.Select(ColumnSuffix).Select(name => $"z_{name},r_{name}," + (withChance ? $"excess_z_{name}," : "")));
        List<string> analysed = [];
        var count = 0;
        CsvTable.Write(files, "perceiver_scores.csv", $"perceiver,n_stimuli,{header}note", table =>
        {
            foreach (var perceiver in PerceiverResults.ReadBlocks(run.Stimuli, cancellation).SelectMany(block => block))
            {
                count++;
                var usable = perceiver.Rated.Count(rated => rated.Pair.Settings.Any(result => result.Status == PairStatus.Ok));
                if (usable > 0)
                {
                    analysed.Add(perceiver.Name);
                }

                AddRow(table, perceiver, usable, settings.Count, withChance);
            }
        });
        return new Roster(count, analysed);
    }

    private static void AddRow(CsvTable table, PerceiverResults perceiver, int usableStimuli, int settingCount, bool withChance)
    {
        var note = usableStimuli == 0 ? "no usable stimulus" : null;
        table.Text(perceiver.Name).Number(usableStimuli);
        for (var s = 0; s < settingCount; s++)
        {
            Moments z = default, excess = default;
            foreach (var rated in perceiver.Rated)
            {
                if (rated.Pair.Settings[s] is { Status: PairStatus.Ok, Outcome.Measures.FisherZ: var value } result)
                {
                    z.Add(value);
                    excess.Add(value - (result.Chance?.MeanZ ?? double.NaN));
                }
            }

            table.Number(z.Mean).Number(Math.Tanh(z.Mean ?? double.NaN));
            if (withChance)
            {
                table.Number(excess.Mean);
            }

            note = z.Count < usableStimuli ? "some scores rest on fewer stimuli: see exclusions.csv" : note;
        }

        table.Text(note).EndRow();
    }

    /// <summary>Letters, digits and underscores only, which SPSS, JASP and R all take as they are: penalized_2p5 for ν = 2.5.</summary>
    private static string ColumnSuffix(AlignmentSetting setting) => setting.NuSeconds is { } nu
        ? $"{setting.Method.Name()}_{CsvTable.Format(nu).Replace('.', 'p').Replace('-', 'm').Replace("+", "", StringComparison.Ordinal)}"
        : setting.Method.Name();
}
