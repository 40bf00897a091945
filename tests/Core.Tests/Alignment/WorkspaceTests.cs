using Empalign.Core.Alignment;
using Empalign.Core.Tests.Timing;
using Empalign.Core.Timing;

namespace Empalign.Core.Tests.Alignment;

// A collection that another test sets off counts this thread's unused allocation buffer as allocated, so these run alone.
[Collection(nameof(WorkspaceTests))]
[CollectionDefinition(nameof(WorkspaceTests), DisableParallelization = true)]
public class WorkspaceTests
{
    private const int TwoHours = 14_401;

    [Fact]
    public void The_warm_search_allocates_nothing()
    {
        var pair = Delayed(300, 5);
        var input = new SearchInput(Kernel.Fastest);
        var table = new GainTable(input);
        var path = new byte[pair.Count];
        void Search(double[] target, double[] perceiver, int band)
        {
            input.Load(target.AsSpan(1), perceiver.AsSpan(1));
            table.Fill(band, 1e-9);
            table.Backtrack(path);
        }

        Search(pair.Target, pair.Perceiver, 299);

        Assert.Equal(0, AllocatedBy(() =>
        {
            Search(pair.Perceiver, pair.Target, 22);
            Search(pair.Target, pair.Perceiver, 299);
        }));
    }

    [Fact]
    public void A_warm_aligner_allocates_only_its_outcomes()
    {
        const int OutcomeBytes = 300;
        var (pair, aligner) = (Delayed(300, 25), new Aligner());
        AlignmentSetting[] settings = [AlignmentSetting.Fixed(8), AlignmentSetting.L2(), .. Enumerable.Range(1, 20).Select(nu => AlignmentSetting.Penalized(nu))];
        var outcomes = pair.AlignAll(aligner, settings);

        var allocated = AllocatedBy(() => aligner.AlignAll(pair.Target, pair.Perceiver, 1, settings, outcomes));

        Assert.InRange(allocated, 0, outcomes.Sum(outcome => ((Warp)outcome.Lag).Steps.Length + OutcomeBytes));
    }

    [Theory]
    [InlineData(300, 22)]
    [InlineData(1000, 40)]
    [InlineData(3000, 3000)]
    [InlineData(20_000, 16)]
    public void The_stated_workspace_is_what_a_cold_aligner_takes(int count, int band)
    {
        var pair = Delayed(count, band + 5);
        AlignmentSetting[] settings = [.. Enumerable.Range(0, count > 300 ? 1 : 8).Select(i => AlignmentSetting.Penalized(band - i))];
        long Allocated(Aligner aligner) => AllocatedBy(() => pair.AlignAll(aligner, settings));

        var warm = new Aligner();
        pair.AlignAll(warm, settings);
        var workspace = Allocated(new Aligner()) - Allocated(warm);

        Assert.InRange((double)workspace / Aligner.WorkspaceBytes(count, 1, settings), 0.99, 1.01);
    }

    [Fact]
    public void A_banded_workspace_grows_in_proportion_to_the_recording() =>
        Assert.Equal(10, (double)Aligner.WorkspaceBytes(200_000, 0.5, [AlignmentSetting.Penalized(8)]) / Aligner.WorkspaceBytes(20_000, 0.5, [AlignmentSetting.Penalized(8)]), 0.01);

    [Fact]
    public void The_largest_grid_is_sized_without_overflow() =>
        Assert.InRange(Aligner.WorkspaceBytes(int.MaxValue, 1e-9, [AlignmentSetting.Unpenalized, AlignmentSetting.Smooth(1e300)]), 1e15, 1e16);

    [Fact]
    public void Two_hours_align_with_no_band_in_under_100_MB()
    {
        var outcome = Delayed(TwoHours, 6).AlignAll(new Aligner(), AlignmentSetting.Unpenalized)[0];

        Assert.InRange(Aligner.WorkspaceBytes(TwoHours, 0.5, [AlignmentSetting.Unpenalized]), 0, 100_000_000);
        Assert.Equal(6, outcome.Measures.MeanLagSeconds, 0.05);
        Assert.InRange(outcome.Measures.R, 0.999, 1);
    }

    [Fact]
    public void The_warm_lag_model_allocates_nothing()
    {
        var (target, perceiver) = Jumps.Pair(Jumps.Of(1), Jumps.Of(1).Late(3)).Traces();
        var (model, lattice) = (new PairModel(), LagLattice.Within(8));
        var profile = new float[lattice.HabitCount];
        double[] prior = [.. profile.Select(_ => 1.0 / profile.Length)];
        void BothStages()
        {
            model.Load(target, perceiver, lattice);
            model.Profile(profile);
            model.Infer(prior);
            _ = model.Evidence();
        }

        BothStages();

        Assert.Equal(0, AllocatedBy(BothStages));
    }

    private static long AllocatedBy(Action action)
    {
        GC.Collect();
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static Pair Delayed(int count, int cells)
    {
        double[] Curve(int delay) => [.. Enumerable.Range(-delay, count).Select(t => Math.Sin(t * 15.0 / count) + Math.Sin(t / 23.0))];
        return new Pair(Curve(0), Curve(cells));
    }
}
