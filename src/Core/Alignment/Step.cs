namespace Empalign.Core.Alignment;

/// <summary>
/// One move of a path, over which the target advances <see cref="A"/> cells and the perceiver <see cref="B"/>.
/// </summary>
/// <remarks>
/// A step's gain, ∫qx·(qy∘γ)√γ′, is a filter over its b perceiver cells, with coefficients cⱼ that depend on the target alone.
/// Summed by parts it is Σ(cⱼ − cⱼ₊₁)·sⱼ, where sⱼ is the sum of the last j perceiver cells. Neighbours inside one target cell
/// have equal coefficients, so their term drops out, and the 35 steps need 107 taps in place of 136.
/// </remarks>
internal sealed class Step
{
    /// <summary>The most cells that either curve advances in a step.</summary>
    public const int Reach = 7;

    /// <summary>The number of steps.</summary>
    public const int Count = 35;

    /// <summary>The number of taps over all the steps.</summary>
    public const int TapCount = 107;

    private readonly double[] _tapWeights;

    private Step(int a, int b, int firstTap)
    {
        (A, B, FirstTap) = (a, b, firstTap);
        RootSlope = Math.Sqrt((double)b / a);
        Bend = ((a + b) / 2.0) - Math.Sqrt(a * b);

        var pieces = new List<Piece>();
        var tapCells = new List<int>();
        var tapWeights = new List<double>();
        for (var j = 0; j < b; j++)
        {
            var weights = new double[Reach];
            for (var i = 0; i < a; i++)
            {
                if (Overlap(i, j) > 0)
                {
                    pieces.Add(new Piece(i, j, (double)Overlap(i, j) / b));
                }

                // A step looks the same from either end, so here i and j count back from its end.
                weights[i] = RootSlope * (Overlap(i, j) - Overlap(i, j + 1)) / b;
            }

            if (Array.Exists(weights, weight => weight != 0))
            {
                tapCells.Add(j + 1);
                tapWeights.AddRange(weights);
            }
        }

        (Pieces, TapCells, _tapWeights) = (pieces.ToArray(), tapCells.ToArray(), tapWeights.ToArray());

        // In units of 1/b of a target cell, target cells end at multiples of b and perceiver cells at multiples of a.
        int Overlap(int i, int j) => Math.Max(0, Math.Min((i + 1) * b, (j + 1) * a) - Math.Max(i * b, j * a));
    }

    /// <summary>The steps with coprime sides: (1, 1), and then each beside its mirror image, shortest first. This order settles ties.</summary>
    public static Step[] All { get; } = CoprimeSteps();

    /// <summary>For each tap of each step, the weights that make it from the last <see cref="Reach"/> target cells, latest first.</summary>
    public static double[] TapWeights { get; } = All.SelectMany(step => step._tapWeights).ToArray();

    public int A { get; }

    public int B { get; }

    /// <summary>√γ′ along the step.</summary>
    public double RootSlope { get; }

    /// <summary>Half of ∫(1 − √γ′)² along the step, in cells. Exactly 0 for (1, 1).</summary>
    public double Bend { get; }

    /// <summary>The stretches on which both SRVFs are constant.</summary>
    public Piece[] Pieces { get; }

    /// <summary>For each tap, the j of the sum sⱼ that it multiplies.</summary>
    public int[] TapCells { get; }

    /// <summary>The number of taps in the steps before this one.</summary>
    public int FirstTap { get; }

    private static Step[] CoprimeSteps()
    {
        var steps = new List<Step> { new(1, 1, 0) };
        for (var longer = 2; longer <= Reach; longer++)
        {
            for (var shorter = 1; shorter < longer; shorter++)
            {
                if (!steps.Exists(step => step.A * longer == step.B * shorter))
                {
                    steps.Add(new Step(shorter, longer, steps[^1].FirstTap + steps[^1].TapCells.Length));
                    steps.Add(new Step(longer, shorter, steps[^1].FirstTap + steps[^1].TapCells.Length));
                }
            }
        }

        return [.. steps];
    }

    /// <summary>
    /// Where target cell <paramref name="I"/> of a step meets its perceiver cell <paramref name="J"/>, for <paramref name="Length"/> target cells.
    /// </summary>
    internal readonly record struct Piece(int I, int J, double Length);
}
