namespace Empalign.Analysis.Planning;

/// <summary>Consecutive job ids.</summary>
internal readonly record struct JobRange(long First, long Count)
{
    /// <summary>One past the last id.</summary>
    public long End => First + Count;

    public static JobRange Between(long first, long end) => new(first, end - first);

    public override string ToString() => Count == 1 ? $"job {First}" : $"jobs {First}-{End - 1}";
}
