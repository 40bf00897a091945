using Empalign.Input.Flags;

namespace Empalign.Input.Layouts;

/// <summary>Keeps the positions suggested for the perceivers' headerless files from clashing with those suggested for the targets'.</summary>
internal sealed class PositionHints
{
    private readonly HashSet<string> _forTargets = [];

    /// <summary>The value of --columns, limited to one kind of file where the other needs something else.</summary>
    public string Entries(string fileRole, List<string> entries)
    {
        var shared = string.Join(',', entries);
        if (fileRole == FileRole.Targets)
        {
            _forTargets.Add(shared);
            return shared;
        }

        return _forTargets.Count == 0 || _forTargets.Contains(shared) ? shared : string.Join(',', entries.Select(entry => $"{fileRole}.{entry}"));
    }
}
