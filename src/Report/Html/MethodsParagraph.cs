using System.Globalization;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Models;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using static System.FormattableString;

namespace Empalign.Report.Html;

/// <summary>A paragraph for a paper's methods section, which says only what this run did.</summary>
internal static class MethodsParagraph
{
    private const string Paper = MethodCatalog.Paper;
    private const int MostNusListed = 6;
    private const int MostCovariatesListed = 5;

    public static string Of(RunResults run, StudyStatistics statistics, RunDescription description)
    {
        var analysis = run.Analysis;
        var stimuli = Phrase.Count(run.Stimuli.Count, "stimulus", "stimuli");
        var perceivers = Phrase.Count(statistics.PerceiverCount, "perceiver");
        var pairs = Phrase.Count(statistics.PairCount, "perceiver–stimulus pair");
        var counts = statistics.Sessions.Count > 1
            ? $"in {Phrase.Count(statistics.Sessions.Count, "session")} ({pairs}, counting each session)"
            : $"({pairs})";
        var score = description.HasPartners ? "Accuracy, which here means only how partners follow each other," : "Empathic accuracy";
        return Join(
            $"We analysed {(description.Synthetic ? "synthetic " : "")}continuous ratings of {stimuli} by {perceivers} {counts} "
                + $"with empalign {Release(description)}.",
            run.Consensus
                ? "In place of a target's own rating, each perceiver's target was the mean of the other usable perceivers' curves for that stimulus."
                : null,
            description.HasPartners
                ? "Each perceiver's target was their partner's own rating, and the two scores of a couple were treated as independent."
                : null,
            Reading(description.Flags),
            Curves(run),
            description.RefittedCount > 0
                ? $"For {Phrase.Count(description.RefittedCount, "curve")} the first fit did swing, and a smoother one or straight lines took its place."
                : null,
            Alignment(analysis),
            statistics.Timing.Count > 0 ? Lags(run, statistics) : null,
            $"{score} was the Pearson correlation between the target's curve and the perceiver's{(Aligns(analysis) ? " aligned curve" : "")}.",
            "Mean accuracy was the mean of Fisher's z, turned back into a correlation.",
            Aligns(analysis) ? "The amount of warping (phase distance) was the Fisher–Rao distance between the warp and the identity." : null,
            Exclusions(analysis, statistics),
            analysis.HasSurrogates() && statistics.AnalysedPairCount > 0 ? Surrogates(analysis) : null,
            statistics.Sessions.Count > 1
                ? "Each session's rating was aligned separately, and a perceiver's sessions were averaged in the summaries and tests of each stimulus."
                : null,
            statistics.Model is { } model && model.Coefficients.Any(row => row.Estimate is not null) ? Model(model) : null,
            statistics.Reliability.Any(row => row.Reliability is not null) ? Reliability(statistics) : null,
            statistics.Comparisons.Any(row => row.P is not null)
                ? "Other methods were compared with penalized alignment by paired t-tests, Holm-adjusted within each stimulus, ν and measure."
                : null,
            statistics.Associations.Any(row => row.Slope is not null) ? Associations(analysis, statistics) : null,
            statistics.MixedModels is { FitCount: > 0 } mixed ? MixedModels(analysis, mixed) : null,
            statistics.MixedModels is { FitCount: > 0 } && statistics.Notices.OfType<SummaryNotice.StimuliWithoutGroup>().ToList() is [var ungrouped]
                ? $"That left out {Phrase.Count(ungrouped.Stimuli.Count, "stimulus", "stimuli")} with no group."
                : null);
    }

    public static string Of(AnalysisOptions analysis, SimulationStatistics statistics, RunDescription description)
    {
        var options = statistics.Options;
        var targets = statistics.Rows.Select(row => row.Stimulus).Distinct().Count();
        if (options.HasHumanRaters)
        {
            return OfHumanRaters(analysis, options, Phrase.Count(targets, description.Synthetic ? "synthetic target rating" : "target rating"), description);
        }

        return Join(
            Invariant($"We ran a simulation after study {options.Design} of {Paper} with empalign {Release(description)} (seed {analysis.Seed}), ")
                + $"with {Phrase.Count(options.PerceiverCount, "simulated perceiver")} per target and condition.",
            $"The {Phrase.Count(targets, description.Synthetic ? "synthetic target rating" : "target rating")} {(targets == 1 ? "was" : "were")} "
                + $"{Smoothed(analysis.Smoothing)} and read at {Scenario.Grid.Count} equally spaced points, taken as one second apart.",
            options.Design == 3
                ? "Latent ratings of high, medium and low accuracy were made by perturbing the target's square-root velocity function, "
                    + "with coefficients that vary around a positive level (a departure from the published design)."
                : "Each latent rating was the target's times a drifting gain, plus a drifting offset.",
            TrueWarps(options),
            options.Rounded ? $"Observed ratings were rounded to a 9-point scale every 2 s and then {Smoothed(analysis.Smoothing)}." : null,
            Alignment(analysis),
            "Recovery was measured by d_a, the root of the summed squared differences between the aligned and the latent rating, "
                + "and by the bias of the estimated correlation with the target.");
    }

    private static string OfHumanRaters(AnalysisOptions analysis, SimulationOptions options, string targets, RunDescription description) => Join(
        $"We simulated {Phrase.Count(options.PerceiverCount, "perceiver")} "
            + $"in each of {(options.StudyCount is { } studies ? Phrase.Count(studies, "study", "studies") : "four conditions")} "
            + Invariant($"with empalign {Release(description)} (design 4, seed {analysis.Seed}), each of whom rated {targets}."),
        "Each held still until what they saw, a late and noisy copy of the target, was over 0.6 points away, and then jumped to it on a 9-point scale.",
        options.Effect is { } effect
            ? Planted(effect)
            : "Their lag was about 3 s and drifted with a standard deviation of 0.8 s (steady) or 2 s (drifting), or was that of the jump alone (punctual); "
                + "unrelated perceivers saw only noise.",
        $"Ratings were read every 2 s and {Smoothed(analysis.Smoothing)}.",
        Alignment(analysis),
        "Recovery was measured by the root mean square errors of the lag at each moment, of each perceiver's mean lag, and of the correlation",
        "with the target against that which the true lag gives.");

    private static string Planted(PlantedEffect effect) => Join(
        "Their lag was about 3 s, and drifted with a standard deviation of 0.8 s.",
        Invariant($"The true effect on it was {effect.Seconds} s, in the model {effect.Formula}."),
        effect.Noise == 1 ? null : Invariant($"Everyone's noise was {effect.Noise} times the usual."),
        effect.NoiseRatio == 1 ? null : Invariant($"The effect also multiplied the noise by {effect.NoiseRatio}."),
        "That model was fitted to each study as a latent regression on the pairs' likelihoods of their usual lags.");

    private static string TrueWarps(SimulationOptions options)
    {
        var shape = options.Shape switch
        {
            WarpShape.Harmonic => "a random warp built from one sine and one cosine",
            WarpShape.Rough => "a random rough warp",
            WarpShape.Delay => "a delay that was constant away from the ends",
            _ => null,
        };
        var eta = options.Design switch
        {
            1 => "either equalled ν or was drawn from Gamma(ν, 1)",
            2 => "took 21 values from 0 to 16 s",
            _ => "was drawn from Gamma(8, 1)",
        };
        return shape is null
            ? "No warp was applied, so the true lag was 0 in every condition."
            : $"Its timing was distorted by {shape}, whose largest lag η {eta}.";
    }

    /// <summary>A sentence for each flag that changes which ratings count, or their times. The others only say how the files are spelled.</summary>
    private static string? Reading(IReadOnlyDictionary<string, string> flags)
    {
        string? If(string flag, Func<string, string?> sentence) => flags.TryGetValue(flag, out var value) ? sentence(value.Trim()) : null;
        var sentences = Join(
            If("missing", codes => $"Values coded {List(codes.Split(','))} were treated as missing."),
            If("rate", rate => $"Samples that had no times were taken to be evenly spaced, at {rate} Hz."),
            If("keep", rule => $"Where someone had rated a stimulus more than once, only the {rule.ToLowerInvariant()} rating was kept."),
            If("time-from", _ => "Time was counted from the first row of each rating."),
            If("hold", step => $"Each logged rating was held until the next, with a sample every {step} s."),
            If("hold-limit", limit => $"A rating was held for at most {limit} s, and the rest of a longer silence counted as not rated."),
            If("skip", seconds => seconds == "0" ? null : $"The first {seconds} s of every rating were dropped."),
            If("span", span => span.Equals("shared", StringComparison.OrdinalIgnoreCase)
                ? "Each stimulus was cut where its median perceiver's rating ended, if that was earlier than its target's."
                : null));
        return sentences.Length > 0 ? sentences : null;
    }

    private static string? Curves(RunResults run)
    {
        var grids = run.Stimuli.Select(stimulus => stimulus.Grid).OfType<Grid>().ToList();
        return grids.Count == 0
            ? null
            : $"Ratings were {Smoothed(run.Analysis.Smoothing)} and read at {Range(grids.ConvertAll(grid => (double)grid.Count), "N0")} equally spaced times "
                + $"per stimulus ({Range(grids.ConvertAll(grid => grid.StepSeconds), "0.###")} s apart).";
    }

    private static string Smoothed(Smoothing smoothing) => !smoothing.Spline
        ? "interpolated linearly without smoothing"
        : "smoothed with cubic smoothing splines (penalty chosen by generalized cross-validation"
            + (smoothing.Refits ? ", and raised for any curve that would otherwise swing far outside its ratings" : "")
            + (smoothing.KnotSpacingSeconds is { } spacing ? Invariant($"; about one knot per {spacing} s, and at most one per sample)") : ")");

    private static string Alignment(AnalysisOptions analysis)
    {
        if (!Aligns(analysis))
        {
            return "The curves were not aligned.";
        }

        // The others take the headline's ν, or none.
        var methods = MethodCatalog.All.Where(method => analysis.Methods.Contains(method.Id) && method.Id != AlignmentMethod.None).ToList();
        var headline = methods.MinBy(method => method.HeadlineRank)!;
        var compared = methods.Where(method => method != headline).Select(method => method.Described(analysis, "ν")).ToList();
        var needsSource = methods.Exists(method => method.LagForm == LagForm.Steps) && !analysis.Methods.Contains(AlignmentMethod.Penalized);
        return Join(
            $"Each perceiver's curve was aligned to the target's by {headline.Described(analysis, Limit(analysis))}.",
            compared.Count > 0 ? $"For comparison, we also used {Clauses(compared)}." : null,
            needsSource ? $"Warps were found within the square-root velocity function (SRVF) framework described by {Paper}." : null,
            analysis.Methods.Contains(AlignmentMethod.None) ? "Unaligned curves were scored as well." : null);
    }

    private static string Lags(RunResults run, StudyStatistics statistics) =>
        $"A perceiver's lag{(run.Consensus ? " behind the others" : "")}{(statistics.Sessions.Count > 1 ? " in each session" : "")} "
        + $"was the posterior mean under {MethodCatalog.Timing.Name()} for an average stimulus, with its 95% credible interval.";

    private static string Model(ModelStatistics model)
    {
        var fitted = model.Coefficients.Where(row => row.Estimate is not null).ToList();
        var headline = fitted.MinBy(row => (row.Outcome != Measure.FisherZ, Headline.Rank(row.Method, row.NuSeconds)))!;
        var formula = headline.Formula;
        var fit = formula.Contains("(1 |", StringComparison.Ordinal)
            ? $"Fisher-transformed accuracy was analysed in a linear mixed model (in lme4's notation, {formula}), fitted by REML, "
                + "with type III F tests and Satterthwaite's degrees of freedom."
            : $"Fisher-transformed accuracy was analysed in a linear model ({formula}), with type III F tests.";
        var lags = fitted.Exists(row => row.Outcome == Measure.Lag)
            ? "Lags were analysed in a latent regression with the same terms, fitted by expectation propagation to each pair's likelihood of its usual lag."
            : null;
        return Join(fit, lags, LeftOutOf(model, headline));
    }

    private static string? LeftOutOf(ModelStatistics model, ModelCoefficientRow fit)
    {
        var rest = model.Tests.FirstOrDefault(row => (row.Outcome, row.Method, row.NuSeconds) == (fit.Outcome, fit.Method, fit.NuSeconds));
        return model.Gaps.Count == 0 || rest is null
            ? null
            : $"The model left out {List(model.Gaps.Select(gap => $"{gap.Count} with no value of {gap.Column}"))}, "
                + $"and rested on {Phrase.Count(rest.RatingCount, "pair")} from {Phrase.Count(rest.PerceiverCount, "perceiver")}.";
    }

    private static string Reliability(StudyStatistics statistics) =>
        "The reliability of perceivers' mean scores was estimated from the variances of perceivers, stimuli and their residual, "
        + "which for complete data gives Cronbach's alpha"
        + (statistics.Reliability.Any(row => row is { Measure: not Measure.FisherZ, Reliability: not null })
            ? "; for lags it used each pair's lag without pooling."
            : ".");

    private static string Limit(AnalysisOptions analysis)
    {
        var nus = analysis.NuSeconds.Distinct().Order().Select(nu => Invariant($"{nu}")).ToList();
        return nus.Count <= MostNusListed ? $"ν = {List(nus)} s" : $"ν ({nus.Count} values from {nus[0]} to {nus[^1]} s)";
    }

    private static string Surrogates(AnalysisOptions analysis)
    {
        var source = analysis.AllSurrogates
            ? "computed from all of its surrogates, made by circularly shifting the first differences of the perceiver's curve by every offset, "
                + "with either sign, and summing them again"
            : Invariant($"estimated from {Phrase.Count(analysis.Surrogates, "surrogate")} (seed {analysis.Seed}), ")
                + "made by circularly shifting the first differences of the perceiver's curve, reversing their sign at random and summing them again";
        return $"The chance level of each score was {source}, and scored in the same way as the real curve.";
    }

    private static string Exclusions(AnalysisOptions analysis, StudyStatistics statistics)
    {
        if (statistics.Exclusions.Count == 0)
        {
            return "No pair was excluded.";
        }

        var reasons = statistics.Exclusions.Select(exclusion => Invariant($"{exclusion.PairCount:N0} because {Cause(exclusion.Status, analysis)}"));

        // A pair can fail under one setting and count under another.
        var partly = statistics.Exclusions.Sum(exclusion => exclusion.PairCount) + statistics.AnalysedPairCount > statistics.PairCount;
        var analysed = statistics.Overall.Max(overall => overall.Count);
        var people = analysed < statistics.PerceiverCount ? $", from {Phrase.Count(analysed, "perceiver")}" : "";
        return $"We excluded pairs{(partly ? ", in some cases under only some of the settings," : "")} as follows: {string.Join("; ", reasons)}. "
            + $"This left {Phrase.Count(statistics.AnalysedPairCount, "pair")}{(partly ? " with at least one score" : "")}{people}.";
    }

    private static string Cause(PairStatus status, AnalysisOptions analysis) => status switch
    {
        PairStatus.FlatPerceiver => "the perceiver's rating never changed",
        PairStatus.FlatTarget => "the target's rating never changed",
        PairStatus.TooFewSamples => "the perceiver or the target had ratings at fewer than 4 times",
        PairStatus.LowCoverage => Invariant($"the perceiver rated less than {100 * analysis.MinCoverage:0.##}% of the stimulus"),
        PairStatus.LowTargetCoverage => Invariant($"the target rated less than {100 * analysis.MinCoverage:0.##}% of the stimulus"),
        PairStatus.LowSharedCoverage => "gaps in the target left too little of the stimulus that both it and the perceiver had rated",
        PairStatus.NoTarget => "the stimulus had no target rating",
        PairStatus.Failed => "the computation failed",
        PairStatus.NegativeR => "the unaligned correlation was negative",
        _ => status.Reason(),
    };

    private static string Associations(AnalysisOptions analysis, StudyStatistics statistics)
    {
        var covariates = statistics.Associations.Select(row => row.Covariate).Distinct().ToList();
        var named = covariates.Count switch
        {
            1 => covariates[0],
            <= MostCovariatesListed => $"{List(covariates)}, one at a time,",
            var count => $"each of {count} covariates",
        };
        var outcomes = Aligns(analysis) ? "Fisher-transformed accuracy and phase distance were" : "Fisher-transformed accuracy was";
        var lacking = statistics.Notices.OfType<SummaryNotice.CovariateIncomplete>().SelectMany(notice => notice.Lacking).Distinct().Count();
        return $"{outcomes} regressed on {named} for each stimulus by least squares, with no adjustment for multiple tests"
            + (lacking > 0 ? $", leaving out {Phrase.Count(lacking, "perceiver")} where a value was missing." : ".");
    }

    private static string MixedModels(AnalysisOptions analysis, MixedModelStatistics mixed)
    {
        const string Estimates = "giving estimates of bias (the intercept) and discrimination (the slope)";
        var curves = Aligns(analysis) ? "the aligned curves" : "the perceiver's curves";
        var opening = $"For each perceiver and group of stimuli, {curves} were regressed on the targets' curves";
        if (mixed.LineCount == mixed.FitCount)
        {
            return $"{opening} by least squares, {Estimates}.";
        }

        return $"{opening} in a linear mixed model with independent random intercepts and slopes for stimuli, fitted by REML, {Estimates}"
            + (mixed.LineCount > 0 ? "; where a perceiver had only one stimulus in a group, a least-squares line was used." : ".");
    }

    // What follows a '+' names the commit, which the page's footer gives.
    private static string Release(RunDescription description) => description.Version.Split('+')[0];

    private static bool Aligns(AnalysisOptions analysis) => analysis.Methods.Any(method => method != AlignmentMethod.None);

    private static string Range(List<double> values, string format) =>
        string.Join(" to ", new[] { values.Min(), values.Max() }.Select(end => end.ToString(format, CultureInfo.InvariantCulture)).Distinct());

    private static string Join(params string?[] sentences) => string.Join(' ', sentences.OfType<string>());

    /// <summary>A list of items that have commas of their own.</summary>
    private static string Clauses(List<string> items) => items.Count == 1 ? items[0] : $"{string.Join("; ", items[..^1])}; and {items[^1]}";

    private static string List(IEnumerable<string> items) => Phrase.List(items, most: int.MaxValue);
}
