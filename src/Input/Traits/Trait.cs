using Empalign.Analysis.Studies;
using Empalign.Input.Formats;
using Empalign.Input.Headers;

namespace Empalign.Input.Traits;

/// <summary>Collects one column of the covariates or the stimuli, as numbers or as levels.</summary>
internal sealed class Trait<T>(Header header, int column, Func<RowReader, T> read, T missing)
    where T : IEquatable<T>
{
    public int Column => column;

    public string Label => header.Labels[column];

    public Dictionary<string, T> ByName { get; } = [];

    public int DistinctCount => ByName.Values.Distinct().Count();

    /// <summary>The first row that gives a name a second value.</summary>
    public (long Row, string Name, T Value)? Conflict { get; private set; }

    /// <summary>Why no model could use it, or null.</summary>
    public string? Fault => (header.HasOwnLabel(column), Conflict) switch
    {
        (false, _) => "another column has the same header",
        (_, { Name: var name }) => $"it differs between the rows of {Phrase.Quote(name)}",
        _ => null,
    };

    /// <summary>Returns whether the cell differs from what the name had so far.</summary>
    public bool Add(string name, RowReader row)
    {
        var value = read(row);
        var differs = !value.Equals(ByName.GetValueOrDefault(name, missing));
        if (differs && !value.Equals(missing) && !ByName.TryAdd(name, value))
        {
            Conflict ??= (row.Number, name, value);
        }

        return differs;
    }
}
