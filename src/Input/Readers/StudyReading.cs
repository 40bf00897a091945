using Empalign.Analysis.Studies;
using Empalign.Input.Formats;
using Empalign.Input.Readings;

namespace Empalign.Input.Readers;

/// <summary>A study, with the files it came from and what looked wrong in them.</summary>
internal sealed record StudyReading(Study Study, IReadOnlyList<InputFile> Files, IReadOnlyList<Finding> Findings)
{
    /// <summary>How each file was understood.</summary>
    public IReadOnlyList<TableSummary> Tables { get; init; } = [];

    /// <summary>What was given and not read.</summary>
    public IReadOnlyList<Unused> Unused { get; init; } = [];

    /// <summary>For <see cref="SharedFlags"/>.</summary>
    public IReadOnlyList<FileUse> Uses { get; init; } = [];

    /// <summary>The targets that no perceiver rated, which are not part of the study.</summary>
    public IReadOnlyList<Stimulus> Unrated { get; init; } = [];

    /// <summary>Whose ratings --hold filled in: targets, perceivers, both or neither.</summary>
    public IReadOnlyList<string> Held { get; init; } = [];
}
