using Empalign.Analysis.Models;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Xunit.Abstractions;

namespace Empalign.Analysis.Tests.Models;

/// <summary>Holds the model and the reliabilities to what make.R wrote: the fixtures, or the folder that EMPALIGN_REFERENCE_MODELS names.</summary>
public sealed class ReferenceModelTests(ITestOutputHelper output)
{
    // Two criteria this close are at the same optimum.
    private const double SameCriterion = 1e-4;

    private static readonly string OtherFolder = Environment.GetEnvironmentVariable("EMPALIGN_REFERENCE_MODELS");
    private static readonly string Folder = OtherFolder ?? TestData.Fixture("reference/models");

    private static readonly Dictionary<string, double> Tolerances = new()
    {
        ["estimate, in standard errors"] = 0.01,
        ["standard error, in standard errors"] = 0.01,
        ["p of t"] = 0.005,
        ["p of F"] = 0.005,
        ["contrast, its standard error or d, in standard errors"] = 0.01,
        ["p of a contrast, after Holm's adjustment"] = 0.005,
        ["mean or its standard error, in standard errors"] = 0.01,

        // These need lmer's exact optimum, which the fixtures have.
        ["degrees of freedom, relative"] = OtherFolder is null ? 0.02 : double.PositiveInfinity,
        ["bound of a mean, in standard errors"] = OtherFolder is null ? 0.01 : double.PositiveInfinity,
    };

    [Fact]
    public void Fits_agree_with_lmerTest_and_emmeans_unless_their_criterion_is_lower()
    {
        var (ratings, coefficients, tests, means) = (Read("ratings"), Read("coefficients"), Read("tests"), Read("means"));
        var contrasts = Read("contrasts");
        List<(string What, double Size, string Design)> differences = [];
        var (lower, designs) = (0, Read("models").Select(rows => rows.Single()).ToList());
        foreach (var expected in designs)
        {
            var (design, study) = (expected["design"], StudyOf(ratings[expected["design"]]));
            var fit = Assert.Single(ModelStatistics.Fit(study.Parse(expected["model"]), study.Table, CancellationToken.None));
            Assert.Equal(expected["formula"], fit.Coefficients().First().Formula);
            Assert.Equal(coefficients[design].Select(row => row["term"]), fit.Coefficients().Select(row => row.Term));
            Assert.Equal(tests[design].Select(row => row.Key("term", "num_df")), fit.Tests().Select(row => $"{row.Term}|{row.NumeratorDf}"));
            Assert.True(fit.Criterion < expected.Number("criterion") + SameCriterion, $"Design {design} has the criterion {fit.Criterion}.");
            if (fit.Criterion < expected.Number("criterion") - SameCriterion)
            {
                output.WriteLine($"Design {design}: the criterion is lower by {expected.Number("criterion") - fit.Criterion:G2}.");
                lower++;
                continue;
            }

            var all = Differences(fit, coefficients[design], tests[design], means[design]).Concat(Differences(fit, contrasts[design]));
            differences.AddRange(all.Select(found => (found.What, found.Size, design)));
        }

        var largest = differences.GroupBy(found => found.What, (_, alike) => alike.MaxBy(found => Math.Abs(found.Size))).ToList();
        output.WriteLine($"{designs.Count} designs, {designs.Count(row => row["boundary"] == "TRUE")} on the boundary. The largest differences:");
        largest.ForEach(found => output.WriteLine($"{found.What}: {found.Size:G2}, in design {found.Design}"));
        Assert.All(largest, found => Assert.InRange(Math.Abs(found.Size), 0, Tolerances[found.What]));
        Assert.InRange(lower, 0, designs.Count / 10);
    }

    [Fact]
    public void With_empty_cells_or_confounded_terms_the_tests_are_lmerTests()
    {
        var (ratings, tests) = (Read("deficient/ratings"), Read("deficient/tests"));
        Assert.NotEmpty(tests);
        Assert.All(Read("deficient/models").Select(rows => rows.Single()), model =>
        {
            var (design, study) = (model["design"], StudyOf(ratings[model["design"]]));
            var fit = Assert.Single(ModelStatistics.Fit(study.Parse(model["model"]), study.Table, CancellationToken.None));
            var rows = fit.Tests().ToDictionary(row => row.Term);

            Assert.Equal(model.Number("criterion"), fit.Criterion ?? double.NaN, SameCriterion);
            Assert.Equal(tests[design].Select(row => row.Key("term", "num_df")).Order(), rows.Values.Select(row => $"{row.Term}|{row.NumeratorDf}").Order());
            Assert.All(tests[design].Where(row => row["f"] != ""), expected =>
            {
                var row = rows[expected["term"]];
                Assert.Equal(1, row.F.Value / expected.Number("f"), 1e-3);
                Assert.Equal(1, row.DenominatorDf.Value / expected.Number("den_df"), 1e-3);
                Assert.Equal(expected.Number("p"), row.P.Value, 1e-4);
            });
        });
    }

    [Fact]
    public void The_variances_of_reliability_are_lmers()
    {
        var ratings = Read("ratings");
        foreach (var expected in Read("reliability").Select(rows => rows.Single()))
        {
            var row = StudyOf(ratings[expected["design"]]).Reliability();
            Assert.Equal(expected.Number("var_perceiver"), row.PerceiverVariance.Value, 1e-5);
            Assert.Equal(expected.Number("var_stimulus"), row.StimulusVariance.Value, 1e-5);
            Assert.Equal(expected.Number("var_residual"), row.ResidualVariance.Value, 1e-5);
        }
    }

    [Fact]
    public void On_complete_data_reliability_is_psychs_alpha_with_its_interval()
    {
        var ratings = Read("ratings");
        var complete = Read("reliability").Select(rows => rows.Single()).Where(row => row["alpha"] != "").ToList();

        output.WriteLine($"{complete.Count} designs");
        Assert.NotEmpty(complete);
        foreach (var expected in complete)
        {
            var row = StudyOf(ratings[expected["design"]]).Reliability();
            Assert.Equal(expected.Number("alpha"), row.Reliability.Value, 1e-10);
            Assert.Equal(expected.Number("icc_single"), row.IccSingle.Value, 1e-10);
            Assert.Equal(Math.Max(0, expected.Number("ci_low")), row.CiLow.Value, 1e-7);
            Assert.Equal(expected.Number("ci_high"), row.CiHigh.Value, 1e-7);
        }
    }

    private static ILookup<string, CsvRow> Read(string table) => CsvRow.ReadAll(Path.Combine(Folder, $"{table}.csv")).ToLookup(row => row["design"]);

    private static ScoredStudy StudyOf(IEnumerable<CsvRow> rows)
    {
        TraitColumn Text(string unit, string column) => new(column, rows.DistinctBy(row => row[unit]).ToDictionary(row => row[unit], row => row[column]));
        Covariate Number(string unit, string column) =>
            new(column, rows.DistinctBy(row => row[unit]).ToDictionary(row => row[unit], row => row.Number(column)));

        return new ScoredStudy(
            [.. rows.Select(row => (new RatingKey(row["perceiver"], row["stimulus"], row["session"] == "" ? null : row["session"]), row.Number("fisher_z")))],
            new TableOptions
            {
                PerceiverCategories = [Text("perceiver", "diagnosis"), Text("perceiver", "site-code")],
                Covariates = [Number("perceiver", "age"), Number("perceiver", "female"), Number("perceiver", "IRI total")],
                StimulusCategories = [Text("stimulus", "valence")],
                StimulusCovariates = [Number("stimulus", "intensity"), Number("stimulus", "dose")],
            });
    }

    private static IEnumerable<(string What, double Size)> Differences(OutcomeModel fit, IEnumerable<CsvRow> contrasts)
    {
        const string Size = "contrast, its standard error or d, in standard errors";
        Assert.Equal(contrasts.Select(row => row.Key("term", "within")), fit.Contrasts().Select(row => $"{row.Term}|{row.Within?.Replace(", ", ";")}"));
        foreach (var (expected, row) in contrasts.Zip(fit.Contrasts()))
        {
            yield return (Size, (row.Estimate.Value - expected.Number("estimate")) / expected.Number("se"));
            yield return (Size, (row.Se.Value / expected.Number("se")) - 1);
            yield return (Size, (row.D.Value - expected.Number("d")) * expected.Number("estimate") / expected.Number("d") / expected.Number("se"));
            yield return ("p of a contrast, after Holm's adjustment", row.PHolm.Value - expected.Number("p_holm"));
            yield return ("degrees of freedom, relative", (row.Df.Value / expected.Number("df")) - 1);
        }
    }

    private static IEnumerable<(string What, double Size)> Differences(
        OutcomeModel fit, IEnumerable<CsvRow> coefficients, IEnumerable<CsvRow> tests, IEnumerable<CsvRow> means)
    {
        foreach (var (expected, row) in coefficients.Zip(fit.Coefficients()))
        {
            yield return ("estimate, in standard errors", (row.Estimate.Value - expected.Number("estimate")) / expected.Number("se"));
            yield return ("standard error, in standard errors", (row.Se.Value / expected.Number("se")) - 1);
            yield return ("p of t", row.P.Value - expected.Number("p"));
            yield return ("degrees of freedom, relative", (row.Df.Value / expected.Number("df")) - 1);
        }

        foreach (var (expected, row) in tests.Zip(fit.Tests()))
        {
            yield return ("p of F", row.P.Value - expected.Number("p"));
            yield return ("degrees of freedom, relative", (row.DenominatorDf.Value / expected.Number("den_df")) - 1);
        }

        var cells = fit.Means().ToDictionary(row => $"{string.Join(':', row.Variables)}|{string.Join(':', row.Levels)}");
        foreach (var expected in means)
        {
            var row = cells[expected.Key("term", "cell")];
            yield return ("mean or its standard error, in standard errors", (row.Mean.Value - expected.Number("mean")) / expected.Number("se"));
            yield return ("mean or its standard error, in standard errors", (row.Se.Value / expected.Number("se")) - 1);
            yield return ("bound of a mean, in standard errors", (row.CiLow.Value - expected.Number("ci_low")) / expected.Number("se"));
        }
    }
}
