using Empalign.Core.Studies;

namespace Empalign.Input;

/// <summary>The group of each stimulus that has one.</summary>
internal sealed record GroupReading(IReadOnlyDictionary<string, string> Groups, InputFile File, IReadOnlyList<string> Warnings);

/// <summary>Reads --stimuli.</summary>
internal static class GroupReader
{
    public static GroupReading Read(string path, Study study, InputOptions options) =>
        new(StudyReader.Rows(path, "stimulus", "group").ToDictionary(row => row[0], row => row[1]), StudyReader.Hash("stimuli", path), []);
}
