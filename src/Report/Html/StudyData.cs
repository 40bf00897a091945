using System.Text.Json;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;

namespace Empalign.Report.Html;

/// <summary>Writes a study's data for the page.</summary>
internal static class StudyData
{
    private const int MostSessionPanels = 6;

    private const int MostSlopes = 20_000;

    public static void Write(Utf8JsonWriter json, RunResults run, StudyStatistics statistics, CancellationToken cancellation)
    {
        var selection = new StudySelection(run);
        var settings = run.Analysis.Settings();
        json.WriteBoolean("consensus", run.Consensus);
        json.WriteNumber("surrogates", run.Analysis.Surrogates);
        json.WriteBoolean("hasChance", run.Analysis.HasSurrogates());
        json.WriteNumber("perceiverCount", statistics.PerceiverCount);
        json.WriteNumber("sessionCount", statistics.Sessions.Count);
        json.WriteTexts("firstSessions", statistics.Sessions.Take(MostSessionPanels));
        json.WriteNumber("stimulusCount", run.Stimuli.Count);
        json.WriteNumber("pairCount", statistics.PairCount);
        json.WriteNumber("analysedPairCount", statistics.AnalysedPairCount);
        json.WriteNumber("nuCount", selection.NuCount);
        json.WriteNumber("headline", Array.IndexOf(selection.Settings, selection.HeadlineIndex));
        json.WriteTable("settings", "method,nu", selection.Settings, index => json.Setting(settings[index].Method, settings[index].NuSeconds));
        json.WriteTable("overall", "n,value,low,high,chance,mayBeChance", selection.Settings.Select(index => statistics.Overall[index]), overall =>
            json.Exact(overall.Count).Number(overall.R).Number(overall.Low).Number(overall.High).Number(overall.ChanceR).Flag(overall.MayBeChance));
        json.WriteTable(
            "accuracy",
            "scope,method,nu,n,value,low,high,chance",
            statistics.AccuracyByStimulus.Where(row => selection.Holds(row.Stimulus, row.Setting.NuSeconds)),
            row => json.Exact(selection.PlaceOf(row.Stimulus)).Setting(row.Setting.Method, row.Setting.NuSeconds)
                .Exact(row.Mean.Count).Number(row.Mean.R).Number(row.Mean.Low).Number(row.Mean.High).Number(row.Mean.ChanceR));
        json.WriteTable("exclusions", "status,reason,pairCount,pairs", statistics.Exclusions, exclusion => json
            .Text(exclusion.Status.Name()).Text(exclusion.Status.Reason()).Exact(exclusion.PairCount)
            .Texts(exclusion.FirstPairs.Select(pair => pair.Failure is null ? $"{pair.Key}" : $"{pair.Key} ({pair.Failure})")));

        var tables = new ScopeTables(json, selection, selection.PlaceOf, [Measure.R, Measure.PhaseDistance]);
        tables.WriteSummaries(statistics.Summaries);
        tables.WriteComparisons(statistics.Comparisons);
        tables.WriteCorrelations(statistics.MethodCorrelations);
        WriteSweep(json, statistics, selection);
        WriteSlopes(json, statistics.Associations, selection);
        WriteReliability(json, statistics, selection);
        PerceiverData.Write(json, run, statistics, selection);
        if (statistics.Model is { } model)
        {
            ModelData.Write(json, model, selection);
        }

        if (statistics.MixedModels is { } mixed)
        {
            MixedModelData.Write(json, mixed, settings, selection);
        }

        var stimuli = new StimulusData(json, run, selection, [.. statistics.Listed.Select(listed => (listed.Perceiver, listed.Session))]);
        json.WriteObjects("stimuli", selection.Stimuli, stimulus => stimuli.Write(stimulus, cancellation));
    }

    private static void WriteSweep(Utf8JsonWriter json, StudyStatistics statistics, StudySelection selection)
    {
        json.WriteTable(
            "sweep",
            "scope,method,nu,r,phase,touching",
            statistics.Sensitivity.Where(row => selection.Sweeps(row.Stimulus, row.NuSeconds)),
            row => json.Exact(selection.PlaceOf(row.Stimulus)).Setting(row.Method, row.NuSeconds)
                .Number(row.MeanR).Number(row.MeanPhaseDistance).Number(row.ShareTouchingBand));
        json.WriteTable(
            "chance",
            "scope,method,nu,r,chanceR,shareAbove",
            statistics.Chance.Where(row => selection.Sweeps(row.Stimulus, row.NuSeconds)),
            row => json.Exact(selection.PlaceOf(row.Stimulus)).Setting(row.Method, row.NuSeconds)
                .Number(row.MeanR).Number(row.MeanChanceR).Number(row.ShareAboveChance));
    }

    private static void WriteReliability(Utf8JsonWriter json, StudyStatistics statistics, StudySelection selection)
    {
        json.WriteTable(
            "reliability",
            "measure,method,nu,n,stimuli,value,low,high,needed,note",
            statistics.Reliability.Where(row => selection.Holds(row.NuSeconds)),
            row => json.Text(row.Measure.Name()).Setting(row.Method, row.NuSeconds).Exact(row.PerceiverCount).Exact(row.StimulusCount)
                .Number(row.Reliability).Number(row.CiLow).Number(row.CiHigh).Exact(row.StimuliFor0p8).Text(row.Note));
        json.WriteTable(
            "agreement",
            "scope,n,a1,ak,c1,ck",
            statistics.Agreement.Where(row => selection.PlaceOf(row.Stimulus) >= 0),
            row => json.Exact(selection.PlaceOf(row.Stimulus)).Exact(row.Count)
                .Number(row.AgreementOfOne).Number(row.AgreementOfMean).Number(row.ConsistencyOfOne).Number(row.ConsistencyOfMean));
    }

    private static void WriteSlopes(Utf8JsonWriter json, IReadOnlyList<AssociationRow> rows, StudySelection selection)
    {
        var all = rows.Select(row => row.Covariate).Distinct().ToList();
        var shown = all.GetRange(0, Math.Min(all.Count, MostSlopes / (2 * selection.CellCount)));
        json.WriteNumber("covariateCount", all.Count);
        json.WriteTexts("covariates", shown);
        json.WriteTable(
            "slopes",
            "scope,method,nu,measure,covariate,n,value,low,high,p",
            rows.Where(row => selection.Holds(row.Stimulus, row.NuSeconds) && shown.Contains(row.Covariate)),
            row => json.Exact(selection.PlaceOf(row.Stimulus)).Setting(row.Method, row.NuSeconds)
                .Text(row.Outcome.Name()).Exact(shown.IndexOf(row.Covariate))
                .Exact(row.Count).Number(row.Slope).Number(row.CiLow).Number(row.CiHigh).Number(row.P));
    }
}
