using Empalign.Engine;
using Empalign.Input.Formats;

namespace Empalign.Input.Readers;

/// <summary>Where a study comes from. It may be read several times, under different flags.</summary>
/// <param name="Targets">Null for a consensus.</param>
/// <param name="Perceivers">Null to read the targets alone, as stimuli with no responses.</param>
internal sealed record StudySources(RatingSource? Targets, RatingSource? Perceivers)
{
    private readonly Dictionary<string, FileBytes> _pipes = [];

    /// <summary>The files that the latest reading found.</summary>
    public List<string> Paths { get; set; } = [];

    public FileBytes Bytes(string path)
    {
        if (FileBytes.CanBeReadAgain(path))
        {
            return new FileBytes(path);
        }

        return _pipes.TryGetValue(path, out var earlier) ? earlier : _pipes[path] = new FileBytes(path);
    }
}
