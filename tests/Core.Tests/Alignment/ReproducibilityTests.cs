using System.Numerics;
using System.Runtime.Intrinsics;
using CsCheck;
using Empalign.Core.Alignment;

namespace Empalign.Core.Tests.Alignment;

public class ReproducibilityTests
{
    private static readonly Gen<AlignmentSetting> AnySetting = Gen.Select(Gen.Int[0, 9], Gen.Int[0, 40], (kind, nu) => kind switch
    {
        0 => AlignmentSetting.Unpenalized,
        1 => AlignmentSetting.L2(),
        2 => AlignmentSetting.Fixed(nu),
        3 or 4 => AlignmentSetting.Smooth(nu, 0.5),
        _ => AlignmentSetting.Penalized(nu),
    });

    [Fact]
    public void Every_vector_width_gives_the_scalar_bits()
    {
        Aligner scalar = new(new Kernel<double, OneLane>());
        Aligner[] vectors = [new(new Kernel<Vector<double>, PortableLanes>()), new(new Kernel<Vector512<double>, EightLanes>())];

        Gen.Select(RandomPairs.Between(2, 120), AnySetting).Check(200, drawn =>
        {
            var (pair, setting) = drawn;
            var expected = pair.AlignAll(scalar, setting)[0];
            Assert.All(vectors, aligner => RandomPairs.AssertSameBits(expected, pair.AlignAll(aligner, setting)[0]));
        });
    }

    [Fact]
    public void An_outcome_depends_on_neither_the_other_settings_nor_earlier_calls()
    {
        var used = new Aligner();

        Gen.Select(RandomPairs.Between(2, 200), AnySetting.Array[1, 30]).Check(200, drawn =>
        {
            var (pair, settings) = drawn;
            var together = pair.AlignAll(used, settings);
            Assert.All(settings, (setting, i) => RandomPairs.AssertSameBits(pair.AlignAll(new Aligner(), setting)[0], together[i]));
        });
    }

    [Fact]
    public void A_sweep_over_nu_gives_the_bits_of_separate_alignments()
    {
        var aligner = new Aligner();
        AlignmentSetting[] sweep = [.. Enumerable.Range(0, 40).Select(nu => AlignmentSetting.Penalized(nu))];

        RandomPairs.Between(100, 400).Check(100, pair =>
        {
            var together = pair.AlignAll(aligner, sweep);
            Assert.All(sweep, (setting, i) => RandomPairs.AssertSameBits(pair.AlignAll(aligner, setting)[0], together[i]));
        });
    }

    [Fact]
    public void One_target_serves_many_perceivers_and_is_reread_when_it_changes_in_place()
    {
        var used = new Aligner();

        RandomPairs.Between(20, 100).Check(50, pair =>
        {
            var other = pair with { Perceiver = [.. pair.Perceiver.Reverse()] };
            pair.AlignAll(used, AlignmentSetting.Unpenalized);
            RandomPairs.AssertSameBits(other.AlignAll(new Aligner(), AlignmentSetting.Unpenalized)[0], other.AlignAll(used, AlignmentSetting.Unpenalized)[0]);
            pair.Target[pair.Count / 2] += 3;
            RandomPairs.AssertSameBits(pair.AlignAll(new Aligner(), AlignmentSetting.Unpenalized)[0], pair.AlignAll(used, AlignmentSetting.Unpenalized)[0]);
        });
    }

    [Fact]
    public void Recomputing_from_checkpoints_gives_the_bits_of_the_whole_table()
    {
        Aligner whole = new(), checkpointed = new(Kernel.Fastest, wholeTableBytes: 0);

        Gen.Select(RandomPairs.Between(2, 300), AnySetting.Array[1, 10]).Check(200, drawn =>
        {
            var (pair, settings) = drawn;
            var expected = pair.AlignAll(whole, settings);
            Assert.All(pair.AlignAll(checkpointed, settings), (outcome, i) => RandomPairs.AssertSameBits(expected[i], outcome));
        });
    }
}
