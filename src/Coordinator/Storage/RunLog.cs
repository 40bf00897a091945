namespace Empalign.Coordinator.Storage;

/// <summary>run.log: a dated line for each thing that happened, across all of a run's starts.</summary>
internal sealed class RunLog(string path)
{
    private readonly Lock _oneAtATime = new();

    public void Write(string text)
    {
        var line = $"{DateTimeOffset.Now:yyyy-MM-dd HH:mm:ss zzz}  {string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter))}\n";
        try
        {
            lock (_oneAtATime)
            {
                File.AppendAllText(path, line);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A run never stops for its log. If the disk is full, the next commit says so.
        }
    }
}
