namespace Empalign.Analysis.Summaries;

/// <summary>Evenly spaced items of a stream whose length is not known.</summary>
internal sealed class EvenSample<T>
{
    private long _seen;

    public List<T> Kept { get; private set; } = [];

    /// <summary>One item in so many is kept.</summary>
    public int Stride { get; private set; } = 1;

    /// <summary>Counts the next item, and says whether to add it to <see cref="Kept"/>.</summary>
    public bool TakesNext() => _seen++ % Stride == 0;

    public void Halve()
    {
        Kept = [.. Kept.Where((_, i) => i % 2 == 0)];
        Stride *= 2;
    }
}
