using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Tests.Summaries;

public class StudyAnalysisTests
{
    [Fact]
    public void The_streamed_tables_hold_the_rows_that_summarising_hands_to_its_sinks()
    {
        var study = new SmallStudy().Target("a").Target("b").Raters("a", 4).Raters("b", 3, noise: 2).Rating("p4", "b", _ => 5).Analyse(new TableOptions
        {
            Covariates = [new Covariate("age", new Dictionary<string, double> { ["p1"] = 20, ["p2"] = 30, ["p4"] = 22 })],
            Groups = new Dictionary<string, string> { ["a"] = "all", ["b"] = "all" },
        });
        List<AlignmentRow> alignments = [];
        List<ExclusionRow> exclusions = [];
        List<MixedModelRow> models = [];
        List<MixedBlupRow> blups = [];

        study.Summarise(new RowSinks { Alignments = alignments.Add, Exclusions = exclusions.Add, MixedModels = models.Add, MixedBlups = blups.Add });

        Assert.Equal((16, 8, 12), (alignments.Count, models.Count, blups.Count));
        Assert.Equal([("p4", "flat_perceiver"), ("p3", "missing_covariate")], exclusions.Select(row => (row.Perceiver, row.Status)));
        Assert.Equal(alignments, study.Alignments());
        Assert.Equal(exclusions, study.Exclusions());
        Assert.Equal(models, study.MixedModels());
        Assert.Equal(blups, study.MixedBlups());
    }

    [Fact]
    public void The_group_lag_is_that_of_the_lag_curves_even_where_they_reach_past_the_grid()
    {
        var group = new GroupLag(new Grid(0, 6, 4), [0, 3]);
        var workspace = new double[4];

        group.Add([new SteadyLag(1)], workspace);
        group.Add([new SteadyLag(1.5), new SteadyLag(2.5)], workspace);
        group.Add([], workspace);

        Assert.Equal([3, 3], group.MeanSeconds());
        Assert.All(group.SdSeconds(), sd => Assert.Equal(Math.Sqrt(2), sd, 1e-12));
    }

    [Fact]
    public void A_model_whose_search_stopped_at_its_limit_says_so_beside_its_other_note()
    {
        var fit = new MixedModelFit(0, 1, 1, 1, 1, 10, []) { StoppedAtLimit = true };

        Assert.Matches("^fitted to 2 of the group's 3 stimuli; .*stopped at its limit", PerceiverModel.NoteOn(fit, 2, 3));
    }

    private sealed class SteadyLag(double cells) : LagCurve
    {
        public override void Lags(Span<double> lagCells) => lagCells.Fill(cells);

        public override void Positions(Span<double> gamma)
        {
            for (var k = 0; k < gamma.Length; k++)
            {
                gamma[k] = Math.Min(k + cells, gamma.Length - 1);
            }
        }
    }
}
