using System.Runtime.CompilerServices;

namespace Empalign.Core.Statistics.Crossed;

/// <summary>Looks at one block's effects, given all the data.</summary>
/// <param name="block">Its number.</param>
/// <param name="covariances">Laid out as N and F are: their covariances with each other, and twice those with the block's shared columns.</param>
internal delegate void BlockVisit(int block, ReadOnlySpan<double> covariances);

/// <summary>
/// The second step of the elimination, a block at a time. With Θ the root of each block effect's variance ratio, W = Θ(I + ΘNΘ)⁻¹Θ is their
/// covariance given the data and the shared effects, over σ². Eliminating them takes F'WF from the shared columns' cross-products.
/// </summary>
internal sealed class BlockEffects(CrossedDesign design, CrossProducts products)
{
    private readonly Envelope _envelope = design.Envelope;
    private readonly double[][] _covariances = Array.ConvertAll(design.Blocks, block => new double[block.Size * block.Size]);
    private readonly double[] _products = new double[design.Blocks.Max(block => block.ProductsLength)];
    private readonly double[][] _smallMatrices = Rows(3, design.Blocks.Max(block => block.Size * block.Size));

    // Rows as wide as the envelope, of which a block uses its run of cells and the fixed effects.
    private readonly double[][] _f = Rows(design.Blocks.Max(block => block.Size), design.Envelope.Width);
    private readonly double[][] _wide = Rows(design.Blocks.Max(block => block.Size), design.Envelope.Width);

    /// <summary>Takes every F'WF from the lower half of <paramref name="shared"/>, and returns the sum of log |I + ΘNΘ|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Eliminate(double[] ratios, double[] layerWeights, double[] shared)
    {
        var roots = Array.ConvertAll(ratios, Math.Sqrt);
        var logDeterminant = 0.0;
        for (var b = 0; b < design.Blocks.Length; b++)
        {
            var (block, w) = (design.Blocks[b], _covariances[b]);
            Load(b, layerWeights);
            _products.AsSpan(0, w.Length).CopyTo(w);
            Scale(w, block, roots);
            for (var i = 0; i < block.Size; i++)
            {
                w[i * (block.Size + 1)]++;
            }

            logDeterminant += Dense.Invert(w, block.Size);
            Scale(w, block, roots);
            Subtract(block, w, shared);
        }

        return logDeterminant;
    }

    /// <summary>W times a vector of all the block effects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> sums, Span<double> effects)
    {
        for (var b = 0; b < design.Blocks.Length; b++)
        {
            var (first, size) = (design.Blocks[b].FirstEffect, design.Blocks[b].Size);
            for (var i = 0; i < size; i++)
            {
                effects[first + i] = Dense.Dot(_covariances[b].AsSpan(i * size, size), sums[first..]);
            }
        }
    }

    /// <summary>Adds the derivative of the whole log determinant by each block term's ratio, and visits each block on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(double[] layerWeights, double[] sharedCovariance, double[] traces, BlockVisit? visit)
    {
        for (var b = 0; b < design.Blocks.Length; b++)
        {
            var (block, g) = (design.Blocks[b], _smallMatrices[0]);
            Load(b, layerWeights);
            MultiplyByShared(block, sharedCovariance);
            for (var i = 0; i < block.Size; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    g[(i * block.Size) + j] = g[(j * block.Size) + i] = Dot(block, _wide[i], _f[j]);
                }
            }

            AddTraces(block, _covariances[b], g, traces);
            visit?.Invoke(b, Covariances(b, g));
        }
    }

    private static double[][] Rows(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new double[length])];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale(double[] square, Block block, double[] roots)
    {
        for (var i = 0; i < block.Size; i++)
        {
            for (var j = 0; j < block.Size; j++)
            {
                square[(i * block.Size) + j] *= roots[block.Terms[i]] * roots[block.Terms[j]];
            }
        }
    }

    /// <summary>Sums a block's layers, which leaves N at the start of the products, and spreads F out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(int b, double[] layerWeights)
    {
        var (block, columns) = (design.Blocks[b], design.Blocks[b].Columns);
        products.OfBlock(b, 0).CopyTo(_products);
        for (var layer = 1; layer < layerWeights.Length; layer++)
        {
            Dense.AddScaled(layerWeights[layer], products.OfBlock(b, layer), _products);
        }

        for (var i = 0; i < block.Size; i++)
        {
            var packed = _products.AsSpan((block.Size * block.Size) + (i * columns.Length), columns.Length);
            var row = _f[i];
            Clear(block, row);
            Clear(block, _wide[i]);
            for (var c = 0; c < columns.Length; c++)
            {
                row[columns[c]] = packed[c];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Subtract(Block block, double[] w, double[] shared)
    {
        var (first, end, firstFixed) = (block.FirstCell, block.EndCell, _envelope.CellCount);
        for (var i = 0; i < block.Size; i++)
        {
            var (f, wf) = (_f[i], _wide[i]);
            for (var j = 0; j < block.Size; j++)
            {
                Dense.AddScaled(w[(i * block.Size) + j], _f[j].AsSpan(first..end), wf.AsSpan(first));
                Dense.AddScaled(w[(i * block.Size) + j], _f[j].AsSpan(firstFixed), wf.AsSpan(firstFixed));
            }

            foreach (var row in block.Columns)
            {
                if (f[row] == 0)
                {
                    continue;
                }

                Dense.AddScaled(-f[row], wf.AsSpan(first..Math.Min(end, row + 1)), shared.AsSpan(_envelope.At(row, first)));
                if (row >= firstFixed)
                {
                    Dense.AddScaled(-f[row], wf.AsSpan(firstFixed..(row + 1)), shared.AsSpan(_envelope.At(row, firstFixed)));
                }
            }
        }
    }

    /// <summary>Leaves FΩ in the wide rows. It is right at the block's own columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyByShared(Block block, double[] covariance)
    {
        for (var i = 0; i < block.Size; i++)
        {
            var (f, product) = (_f[i], _wide[i]);
            foreach (var row in block.Columns)
            {
                if (f[row] != 0)
                {
                    Dense.AddScaled(f[row], _envelope.Run(covariance, row, block.FirstCell, block.EndCell), product.AsSpan(block.FirstCell));
                }

                if (row >= _envelope.CellCount)
                {
                    product[row] = Dot(block, _envelope.Run(covariance, row, 0, _envelope.Width), f);
                }
            }
        }
    }

    /// <summary>With G = FΩF' and E = I − WN, a block effect's share of its term's trace is on the diagonal of NE − E'GE.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTraces(Block block, double[] w, double[] g, double[] traces)
    {
        var (size, e, ge) = (block.Size, _smallMatrices[1], _smallMatrices[2]);
        Dense.Multiply(w, _products, size, e);
        for (var i = 0; i < size * size; i++)
        {
            e[i] = (i % (size + 1) == 0 ? 1 : 0) - e[i];
        }

        Dense.Multiply(g, e, size, ge);
        for (var i = 0; i < size * size; i++)
        {
            traces[block.Terms[i % size]] += e[i] * (_products[i] - ge[i]);
        }
    }

    /// <summary>The block effects have the covariance W + WGW with each other, and −WFΩ with the shared ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> Covariances(int b, double[] g)
    {
        var (block, w) = (design.Blocks[b], _covariances[b]);
        var (size, columns) = (block.Size, block.Columns);
        var covariances = _products.AsSpan(0, block.ProductsLength);
        covariances.Clear();
        Dense.Multiply(w, g, size, _smallMatrices[1]);
        Dense.Multiply(_smallMatrices[1], w, size, covariances);
        Dense.AddScaled(1, w, covariances);
        for (var i = 0; i < size; i++)
        {
            var withShared = covariances.Slice((size * size) + (i * columns.Length), columns.Length);
            for (var j = 0; j < size; j++)
            {
                Dense.GatherAdd(-2 * w[(i * size) + j], _wide[j], columns, withShared);
            }
        }

        return covariances;
    }

    private void Clear(Block block, Span<double> wide)
    {
        wide[block.FirstCell..block.EndCell].Clear();
        wide[_envelope.CellCount..].Clear();
    }

    private double Dot(Block block, ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Dense.Dot(a[block.FirstCell..block.EndCell], b[block.FirstCell..]) + Dense.Dot(a[_envelope.CellCount..], b[_envelope.CellCount..]);
}
