using System.Text.RegularExpressions;

namespace Empalign.Coordinator.Storage;

/// <summary>run.log: a dated line for each thing that happened, across all of a run's starts.</summary>
internal sealed partial class RunLog(string path)
{
    private readonly Lock _oneAtATime = new();

    /// <summary>Whether a file has nothing but such lines.</summary>
    public static bool HasOwnLines(string path) => File.ReadLines(path).All(DatedLine().IsMatch);

    public void Write(string text)
    {
        var line = $"{DateTimeOffset.Now:yyyy-MM-dd HH:mm:ss zzz}  {string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter))}\n";
        lock (_oneAtATime)
        {
            Disk.Try(() => File.AppendAllText(path, line));
        }
    }

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d [+-]\d\d:\d\d  ")]
    private static partial Regex DatedLine();
}
