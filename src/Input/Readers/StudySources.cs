using System.Runtime.ExceptionServices;
using Empalign.Analysis.Studies;
using Empalign.Engine;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Readers;

/// <summary>
/// Where a study comes from. It may be read many times, under different flags, and then a sample may stand in for it.
/// Copies made by <c>with</c> share what has been opened, since a pipe can be read only once.
/// The targets are null for a consensus, and the perceivers if the targets are read alone.
/// </summary>
internal sealed record StudySources(RatingSource? Targets, RatingSource? Perceivers)
{
    private const int FewestFilesSampled = 4;

    /// <summary>Opening a file takes about as long as reading this much.</summary>
    private const int FileCostBytes = 12 << 10;

    private readonly Dictionary<string, FileBytes> _pipes = [];
    private readonly Dictionary<string, long> _lengths = [];
    private readonly Dictionary<string, (List<Table>? Tables, ExceptionDispatchInfo? Refusal)> _sampled = [];

    /// <summary>Whether it is read only to try a remedy.</summary>
    public bool IsTrial { get; init; }

    /// <summary>Makes it a sample. The files that these places lie in are part of it.</summary>
    public IReadOnlyList<string>? SampledPlaces { get; init; }

    /// <summary>The roles of which the sample has lacked some files or rows.</summary>
    public HashSet<string> CutRoles { get; init; } = [];

    /// <summary>Of the files that have been opened, unpacked, and with what opening them costs.</summary>
    public long ByteCount => _lengths.Values.Sum(length => Math.Max(length, FileCostBytes));

    /// <summary>A sample has files that are neighbours by their paths, and others that are by their names, as pre/p01.csv and post/p01.csv.</summary>
    public IEnumerable<string> PathsOf(FileSet files, string role)
    {
        if (SampledPlaces is null)
        {
            return files.Paths;
        }

        var chosen = files.Paths.Where(path => SampledPlaces.Any(place => place.StartsWith(path, StringComparison.Ordinal))).ToHashSet();
        var byName = files.Paths.OrderBy(path => Path.GetFileName(path), NameOrder.Instance);
        var budget = 2 * SampleBytes(role);
        foreach (var (index, path) in files.Paths.Zip(byName, (one, other) => new[] { one, other }).SelectMany(two => two).Distinct().Index())
        {
            if ((budget -= Math.Clamp(new FileInfo(path).Length, FileCostBytes, SampleBytes(role))) < 0 && index >= FewestFilesSampled)
            {
                CutRoles.Add(role);
                break;
            }

            chosen.Add(path);
        }

        return files.Paths.Where(chosen.Contains);
    }

    public IEnumerable<Table> Tables(string path, string role, ReadingRules rules)
    {
        if (SampledPlaces is null)
        {
            return Table.AllOf(Bytes(path), role, rules);
        }

        // All that decides which tables a file holds, and how they are cut into cells.
        var couldBeOneColumn = rules is { DecimalMark: Cells.DecimalMark.Comma, RateHz: not null, Columns: [] };
        var key = $"{(role, path, rules.Encoding, couldBeOneColumn, rules.Sheet.Own(role), rules.Sheet.Shared, rules.TakesNamesFrom(Origin.Sheet, role))}";
        if (!_sampled.TryGetValue(key, out var sample))
        {
            _sampled[key] = sample = Sample(path, role, rules);
        }

        sample.Refusal?.Throw();
        return sample.Tables!.ConvertAll(table => table.Copy());
    }

    /// <summary>The targets are few, and all their names are needed.</summary>
    private static long SampleBytes(string role) => role == FileRole.Targets ? 1 << 20 : 256 << 10;

    private (List<Table>?, ExceptionDispatchInfo?) Sample(string path, string role, ReadingRules rules)
    {
        try
        {
            var mostSheets = (int)(2 * SampleBytes(role) / FileCostBytes);
            var tables = Table.AllOf(Bytes(path), role, rules).Take(mostSheets).Select(table => table.Sample(SampleBytes(role))).ToList();
            CutRoles.UnionWith(tables.Count == mostSheets || tables.Exists(table => table.IsCut) ? [role] : []);
            return (tables, null);
        }
        catch (UnreadableException refusal)
        {
            return (null, ExceptionDispatchInfo.Capture(refusal));
        }
    }

    private FileBytes Bytes(string path)
    {
        if (_pipes.TryGetValue(path, out var earlier))
        {
            return earlier;
        }

        var bytes = new FileBytes(path);
        _lengths[path] = bytes.Length;
        if (!FileBytes.CanBeReadAgain(path))
        {
            _pipes[path] = bytes;
        }

        return bytes;
    }
}
