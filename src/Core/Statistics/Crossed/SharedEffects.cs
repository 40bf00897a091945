using System.Runtime.CompilerServices;

namespace Empalign.Core.Statistics.Crossed;

/// <summary>
/// The unknowns of the last step, which are the shared effects and then β.
/// It has the pattern of their equations, and the fixed linear map that fills it from a matrix of the shared columns.
/// </summary>
internal sealed class SharedSystem
{
    /// <summary>In <see cref="TermOf"/>, a fixed effect.</summary>
    public const int Fixed = -1;

    public SharedSystem(CrossedDesign design, List<(int Row, int Column)> touched)
    {
        Touched = touched;
        int[] termOfEffect = [.. design.SharedTerms.SelectMany(term => Enumerable.Repeat(term, design.Terms[term].Groups.Count))];
        var effectsOfCell = EffectsOfCells(design, termOfEffect);
        Pattern = new FactorPattern(Neighbours(effectsOfCell, termOfEffect.Length), design.Basis.Rank);
        TermOf = [.. termOfEffect, .. Enumerable.Repeat(Fixed, design.Basis.Rank)];
        UnknownsOf = [.. effectsOfCell, .. Enumerable.Range(termOfEffect.Length, design.Basis.Rank).Select(unknown => new[] { unknown })];
        var isListed = new bool[Pattern.EntryCount];
        foreach (var (row, column) in touched)
        {
            Link(design.Envelope.At(row, column), row, column, isListed);
            if (row != column)
            {
                Link(design.Envelope.At(row, column), column, row, isListed);
            }
        }

        Entries.Sort();
    }

    /// <summary>The entries of the envelope's lower half that can be other than 0.</summary>
    public List<(int Row, int Column)> Touched { get; }

    /// <summary>By unknown.</summary>
    public int[] TermOf { get; }

    /// <summary>M: for each shared column, the unknowns that add up to it.</summary>
    public int[][] UnknownsOf { get; }

    public FactorPattern Pattern { get; }

    /// <summary>Each place in the envelope of A, with each entry on the pattern of M'AM that it adds to.</summary>
    public List<(int Place, int Entry)> Links { get; } = [];

    /// <summary>Those entries, each once, in the order of the two unknowns that share them.</summary>
    public List<(int Later, int Earlier, int Entry)> Entries { get; } = [];

    private static int[][] EffectsOfCells(CrossedDesign design, int[] termOfEffect)
    {
        var firstOfTerm = Array.ConvertAll(design.SharedTerms, term => Array.IndexOf(termOfEffect, term));
        var effectsOfCell = new int[design.Envelope.CellCount][];
        int[] OfRow(int row) => [.. design.SharedTerms.Select((term, k) => firstOfTerm[k] + design.Terms[term].Groups.GroupOf[row])];
        for (var row = 0; row < design.CellOf.Length; row++)
        {
            effectsOfCell[design.CellOf[row]] ??= OfRow(row);
        }

        return effectsOfCell;
    }

    /// <summary>For each shared effect, those of all the cells that share a block with one of its own.</summary>
    private List<int>[] Neighbours(int[][] effectsOfCell, int effectCount)
    {
        List<int>[] neighbours = [.. Enumerable.Range(0, effectCount).Select(_ => new List<int>())];
        foreach (var (row, column) in Touched.Where(entry => entry.Row < effectsOfCell.Length))
        {
            Array.ForEach(effectsOfCell[row], effect => neighbours[effect].AddRange(effectsOfCell[column]));
            Array.ForEach(effectsOfCell[column], effect => neighbours[effect].AddRange(effectsOfCell[row]));
        }

        return Array.ConvertAll(neighbours, list => list.Distinct().ToList());
    }

    private void Link(int place, int first, int second, bool[] isListed)
    {
        foreach (var earlier in UnknownsOf[first])
        {
            foreach (var later in UnknownsOf[second])
            {
                if (later < earlier)
                {
                    continue;
                }

                var entry = Pattern.EntryOf(later, earlier);
                Links.Add((place, entry));
                if (!isListed[entry])
                {
                    isListed[entry] = true;
                    Entries.Add((later, earlier, entry));
                }
            }
        }
    }
}

/// <summary>
/// The last step of the elimination. With A the shared columns' cross-products after the other two, M the map from unknowns to columns, and
/// Θ the root of each unknown's variance ratio, it factors S = ΘM'AMΘ + J. A fixed effect has 1 in Θ, and 0 in J, which is otherwise I.
/// </summary>
internal sealed class SharedEffects(CrossedDesign design)
{
    // A slope at a variance of 0 is then a ratio of two tiny numbers, each with all its digits.
    private const double LeastRatio = 1e-40;

    private readonly SharedSystem _system = design.Shared;
    private readonly int[] _placeOf = design.Shared.Pattern.PlaceOf;
    private readonly SparseFactor _factor = new(design.Shared.Pattern);

    // The fixed effects are last by place too.
    private readonly double[] _j = Array.ConvertAll(design.Shared.TermOf, term => term == SharedSystem.Fixed ? 0.0 : 1);
    private readonly double[] _scaled = new double[design.Shared.Pattern.EntryCount];
    private readonly double[] _inverse = new double[design.Shared.Pattern.EntryCount];
    private double[] _roots = [];

    /// <summary>Ω = MΘS⁻¹ΘM', the covariance of the shared columns' effects given the data, over σ². It fills both halves of the envelope.</summary>
    public double[] Covariance { get; } = new double[design.Envelope.Length];

    /// <summary>The derivative of log |S| by each entry in the lower half of A.</summary>
    public double[] LogDeterminantSlopes { get; } = new double[design.Envelope.Length];

    /// <summary>Returns log |S|, which is not finite if S cannot be factored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Factor(double[] products, double[] ratios)
    {
        _roots = Array.ConvertAll(_system.TermOf, term => term == SharedSystem.Fixed ? 1 : Math.Sqrt(Math.Max(ratios[term], LeastRatio)));
        Array.Clear(_scaled);
        foreach (var (place, entry) in _system.Links)
        {
            _scaled[entry] += products[place];
        }

        foreach (var (later, earlier, entry) in _system.Entries)
        {
            _scaled[entry] *= _roots[later] * _roots[earlier];
        }

        return _factor.Factor(_scaled, _j);
    }

    /// <summary>Ω times a vector of the shared columns.</summary>
    public double[] Solve(double[] sums)
    {
        var solution = new double[_placeOf.Length];
        foreach (var (column, unknowns) in _system.UnknownsOf.Index())
        {
            foreach (var unknown in unknowns)
            {
                solution[_placeOf[unknown]] += _roots[unknown] * sums[column];
            }
        }

        _factor.Solve(solution);
        return Array.ConvertAll(_system.UnknownsOf, unknowns => unknowns.Sum(unknown => _roots[unknown] * solution[_placeOf[unknown]]));
    }

    /// <summary>Adds the derivative of log |S| by each shared term's ratio, and sets <see cref="Covariance"/> and <see cref="LogDeterminantSlopes"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(double[] traces)
    {
        _factor.Invert(_inverse);
        var diagonal = new double[_placeOf.Length];
        foreach (var (later, earlier, entry) in _system.Entries)
        {
            var product = _inverse[entry] * _scaled[entry];
            diagonal[later] += product;
            diagonal[earlier] += earlier == later ? 0 : product;
            _inverse[entry] *= (earlier == later ? 1 : 2) * _roots[earlier] * _roots[later];
        }

        // That is the diagonal of S⁻¹(S − J).
        foreach (var (unknown, term) in _system.TermOf.Index().Where(unknown => unknown.Item != SharedSystem.Fixed))
        {
            traces[term] += diagonal[unknown] / (_roots[unknown] * _roots[unknown]);
        }

        Array.Clear(LogDeterminantSlopes);
        foreach (var (place, entry) in _system.Links)
        {
            LogDeterminantSlopes[place] += _inverse[entry];
        }

        var envelope = design.Envelope;
        foreach (var (row, column) in _system.Touched)
        {
            var value = LogDeterminantSlopes[envelope.At(row, column)] / (row == column ? 1 : 2);
            Covariance[envelope.At(row, column)] = value;
            if (row < envelope.CellCount || column >= envelope.CellCount)
            {
                Covariance[envelope.At(column, row)] = value;
            }
        }
    }
}
