namespace Empalign.Core.Statistics.Crossed;

/// <summary>One perceiver's own random effects, which meet no other perceiver's but through the shared columns.</summary>
/// <param name="Terms">The term of each own effect.</param>
/// <param name="FirstEffect">Where they start among all blocks' own effects.</param>
/// <param name="Columns">The shared columns that its rows touch, rising: its cells, then the fixed effects.</param>
/// <param name="CellCount">How many of those are cells.</param>
internal sealed record Block(int[] Terms, int FirstEffect, int[] Columns, int CellCount)
{
    public int Size => Terms.Length;

    public int FirstCell => CellCount == 0 ? 0 : Columns[0];

    public int EndCell => CellCount == 0 ? 0 : Columns[CellCount - 1] + 1;

    /// <summary>The length of its cross-products: N, own by own, and then F, own by <see cref="Columns"/>. Both are stored by rows.</summary>
    public int ProductsLength => Size * (Size + Columns.Length);
}
