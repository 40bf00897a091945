using Empalign.Engine;
using Empalign.Input.Formats;

namespace Empalign.Input.Readers;

/// <summary>Where a study comes from. It may be read several times, under different flags.</summary>
/// <param name="Targets">Null for a consensus.</param>
/// <param name="Perceivers">Null to read the targets alone, as stimuli with no responses.</param>
internal sealed record StudySources(RatingSource? Targets, RatingSource? Perceivers)
{
    private readonly Dictionary<string, FileBytes> _pipes = [];
    private readonly Dictionary<string, long> _lengths = [];

    /// <summary>Of the files that have been opened, unpacked.</summary>
    public long ByteCount => _lengths.Values.Sum();

    public FileBytes Bytes(string path)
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
