namespace Empalign.Input.Cells;

/// <summary>What a column holds.</summary>
internal enum ColumnRole
{
    Perceiver,
    Stimulus,
    Time,
    Rating,
    Group,
    Session,
    Partner,

    /// <summary>Nothing: it is no curve of its wide table.</summary>
    Ignore,
}
