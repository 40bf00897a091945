namespace Empalign.Analysis.Planning;

/// <summary>Consecutive job ids.</summary>
internal readonly record struct JobRange(long First, long Count)
{
    /// <summary>One past the last id.</summary>
    public long End => First + Count;

    public static JobRange Between(long first, long end) => new(first, end - first);

    public bool Contains(long job) => job >= First && job < End;

    /// <summary>The jobs that both ranges have, which may be none.</summary>
    public JobRange Overlap(JobRange other)
    {
        var first = Math.Max(First, other.First);
        return Between(first, Math.Max(first, Math.Min(End, other.End)));
    }

    public override string ToString() => Count == 1 ? $"job {First}" : $"jobs {First}-{End - 1}";
}
