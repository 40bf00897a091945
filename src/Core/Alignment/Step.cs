namespace Empalign.Core.Alignment;

/// <summary>One move of a path, over which the target advances <see cref="A"/> cells and the perceiver <see cref="B"/>.</summary>
internal sealed class Step
{
    /// <summary>The most cells that either curve advances in a step.</summary>
    public const int Reach = 7;

    private Step(int a, int b)
    {
        (A, B) = (a, b);
        RootSlope = Math.Sqrt((double)b / a);
        Bend = ((a + b) / 2.0) - Math.Sqrt(a * b);

        // In units of 1/b of a target cell, target cells end at multiples of b and perceiver cells at multiples of a.
        Pieces = new Piece[a + b - 1];
        for (int piece = 0, start = 0; piece < Pieces.Length; piece++)
        {
            int i = start / b, j = start / a, end = Math.Min((i + 1) * b, (j + 1) * a);
            Pieces[piece] = new Piece(i, j, (double)(end - start) / b);
            start = end;
        }
    }

    /// <summary>The 35 steps with coprime sides, in the order that settles ties.</summary>
    public static Step[] All { get; } = CoprimeSteps();

    public int A { get; }

    public int B { get; }

    /// <summary>√γ′ along the step.</summary>
    public double RootSlope { get; }

    /// <summary>Half of ∫(1 − √γ′)² along the step, in cells. Exactly 0 for (1, 1).</summary>
    public double Bend { get; }

    /// <summary>The stretches on which both SRVFs are constant.</summary>
    public Piece[] Pieces { get; }

    private static Step[] CoprimeSteps()
    {
        var steps = new List<Step>();
        for (var a = 1; a <= Reach; a++)
        {
            for (var b = 1; b <= Reach; b++)
            {
                if (!steps.Exists(step => step.A * b == step.B * a))
                {
                    steps.Add(new Step(a, b));
                }
            }
        }

        return [.. steps];
    }

    /// <summary>Where target cell <paramref name="I"/> of a step meets its perceiver cell <paramref name="J"/>, for <paramref name="Length"/> target cells.</summary>
    internal readonly record struct Piece(int I, int J, double Length);
}
