namespace Empalign.Core.Statistics;

/// <summary>
/// A SplitMix64 stream named by what it draws, so that no draw depends on which worker makes it or when.
/// Unlike <see cref="Random"/>'s, its seeds have 64 bits and cost nothing to set.
/// </summary>
internal sealed class SeededRandom(ulong seed) : Random
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private ulong _state = seed;

    /// <summary>The seed of one part of what <paramref name="seed"/> names.</summary>
    public static ulong Derive(ulong seed, long part) => Mix(Mix(seed + Increment) + (ulong)part);

    public static ulong Derive(ulong seed, ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            // Adding 0 turns −0 into 0.
            seed = Derive(seed, BitConverter.DoubleToInt64Bits(value + 0.0));
        }

        return seed;
    }

    public override double NextDouble() => Sample();

    public override int Next(int maxValue) => (int)(Sample() * maxValue);

    protected override double Sample() => (Mix(_state += Increment) >> 11) * (1.0 / (1UL << 53));

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
