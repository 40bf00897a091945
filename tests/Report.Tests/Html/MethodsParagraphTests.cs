using Empalign.Analysis.Methods;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Report.Html;
using Empalign.Report.Tests.Csv;

namespace Empalign.Report.Tests.Html;

public sealed class MethodsParagraphTests
{
    [Fact]
    public void It_gives_the_counts_and_the_method_and_nothing_that_was_not_done()
    {
        var paragraph = WrittenReport.Of(Run(MadeUpRun.TwoSettings)).Paragraph;

        Says(paragraph, "2 stimuli by 3 perceivers (6 perceiver–stimulus pairs) with empalign 1.2.3.", "smoothing splines",
            "4 equally spaced times per stimulus (2 s apart)");
        Says(paragraph, "method of Nghiem, Cao, Kouros and Moon (2025), with the lag limited to ν = 8 s.", "No pair was excluded.", "Holm");
        Omits(paragraph, "synthetic", "knot", "fixed delay", "L2", "“smooth”", "surrogate", "mixed model", "regressed", "other usable");
    }

    [Fact]
    public void It_follows_the_options()
    {
        var analysis = new AnalysisOptions { Smoothing = new Smoothing(true, 2.5), Lambda = 0.2, Stiffness = 7, Surrogates = 99, Seed = 4 };
        var options = new TableOptions
        {
            Covariates = [new Covariate("age", new Dictionary<string, double> { ["p1"] = 1, ["p2"] = 5, ["p3"] = 2 })],
            Groups = new Dictionary<string, string> { ["s1"] = "g", ["s2"] = "g" },
        };
        var description = WrittenReport.Plain with { Synthetic = true, Flags = new Dictionary<string, string> { ["hold"] = "0.5" } };

        var paragraph = WrittenReport.Of(Run(analysis) with { Consensus = true }, options, description).Paragraph;

        Says(paragraph, "synthetic", "mean of the other usable perceivers", "a sample every 0.5 s", "one knot per 2.5 s", "ν = 6, 8 and 10 s", "λ = 0.2");
        Says(paragraph, "not part of the published method", "stiffness 7", "99 surrogates (seed 4)", "regressed on age", "REML");
    }

    [Fact]
    public void It_leads_with_the_headlines_method()
    {
        var paragraph = WrittenReport.Of(Run(new AnalysisOptions { Methods = MethodCatalog.WithTiming, NuSeconds = [5] })).Paragraph;

        Says(paragraph, "aligned to the target's by empalign's own “bayes” method", "lags of up to ν = 5 s");
        Assert.Matches(@"For comparison, we also used .* penalized square-root velocity function \(SRVF\) method", paragraph);
    }

    [Fact]
    public void It_counts_those_whom_a_model_leaves_out()
    {
        var options = new TableOptions
        {
            Covariates = [new Covariate("age", new Dictionary<string, double> { ["p1"] = 1, ["p2"] = 5, ["p3"] = 2, ["p4"] = 3 })],
            Groups = new Dictionary<string, string> { ["s1"] = "g" },
            Model = "age",
        };

        var paragraph = WrittenReport.Of(Run(MadeUpRun.TwoSettings, perceivers: 6), options).Paragraph;

        Says(paragraph, "The model left out 2 perceivers with no value of age, and rested on 8 pairs from 4 perceivers.");
        Says(paragraph, "leaving out 2 perceivers where a value was missing", "That left out 1 stimulus with no group.");
    }

    [Fact]
    public void Without_penalized_it_does_not_claim_the_papers_method()
    {
        var paragraph = WrittenReport.Of(Run(new AnalysisOptions { Methods = [AlignmentMethod.Smooth], NuSeconds = [5] })).Paragraph;

        Says(paragraph, "empalign's own “smooth” variant", "limits the lag to ν = 5 s");
        Omits(paragraph, "penalized square-root", "t-tests", "Unaligned");
    }

    [Fact]
    public void It_calls_bayes_the_programs_own_and_reports_sessions_refits_and_reliability()
    {
        var run = Run(new AnalysisOptions { Methods = [AlignmentMethod.Bayes], NuSeconds = [5] });
        using var tables = new WrittenTables(run);

        var paragraph = MethodsParagraph.Of(run, tables.Statistics with { Sessions = ["pre", "post"] }, WrittenReport.Plain with { RefittedCount = 2 });

        Says(paragraph, "empalign's own “bayes” method, which is not part of the published method", "in 2 sessions", "For 2 curves", "Cronbach's alpha");
        Omits(paragraph, "SRVF", "Nghiem", "mixed model");
    }

    [Fact]
    public void With_no_smoothing_and_no_alignment_it_mentions_neither()
    {
        var paragraph = WrittenReport.Of(Run(new AnalysisOptions { Methods = [AlignmentMethod.None], Smoothing = new Smoothing(false) })).Paragraph;

        Says(paragraph, "interpolated linearly", "The curves were not aligned.");
        Omits(paragraph, "spline", "ν", "warp", "SRVF");
    }

    [Fact]
    public void It_counts_exclusions_by_reason_and_says_when_a_pair_failed_only_in_part()
    {
        var analysis = MadeUpRun.TwoSettings with { MinCoverage = 0.75 };
        var run = MadeUpRun.Of(analysis, MadeUpRun.Names("p", 4), ["s"], (perceiver, _, setting) => (perceiver, setting.Method) switch
        {
            ("p1", _) => new SettingResult(PairStatus.LowCoverage),
            ("p2", AlignmentMethod.Penalized) => new SettingResult(PairStatus.Failed, Failure: "out of memory"),
            _ => MadeUpRun.Ok(0.5),
        });

        Says(
            WrittenReport.Of(run).Paragraph,
            "under only some of the settings",
            "1 because the perceiver rated less than 75% of the stimulus; 1 because the computation failed.",
            "This left 3 pairs with at least one score, from 3 perceivers.");
    }

    [Theory]
    [InlineData(1, "Harmonic", false, "either equalled ν or was drawn from Gamma(ν, 1)", "9-point")]
    [InlineData(2, "Rough", true, "rough warp, whose largest lag η took 21 values from 0 to 16 s. Observed ratings were rounded", "sine")]
    [InlineData(3, "None", false, "a departure from the published design). No warp was applied", "Gamma")]
    public void A_simulations_follows_its_design(int design, string shape, bool rounded, string said, string omitted)
    {
        var statistics = new SimulationStatistics(new SimulationOptions(design, 50, Enum.Parse<WarpShape>(shape), rounded), [], [], []);

        var paragraph = MethodsParagraph.Of(new AnalysisOptions(), statistics, WrittenReport.Plain);

        Says(paragraph, $"study {design} of Nghiem", "50 simulated perceivers", said);
        Omits(paragraph, omitted);
    }

    private static RunResults Run(AnalysisOptions analysis, int perceivers = 3)
    {
        var random = new Random(1);
        return MadeUpRun.Of(analysis, MadeUpRun.Names("p", perceivers), MadeUpRun.Names("s", 2), (_, _, _) =>
            MadeUpRun.Ok(random.NextDouble(), random.NextDouble()) with { Chance = analysis.Surrogates > 0 ? new Chance(0.1, 0.5) : null });
    }

    private static void Says(string paragraph, params string[] phrases) =>
        Assert.All(phrases, phrase => Assert.Contains(phrase, paragraph, StringComparison.Ordinal));

    private static void Omits(string paragraph, params string[] phrases) =>
        Assert.All(phrases, phrase => Assert.DoesNotContain(phrase, paragraph, StringComparison.Ordinal));
}
