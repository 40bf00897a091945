namespace Empalign.Input.Readers;

/// <summary>Reads one study, or one sample of it, under other flags, each set of them once.</summary>
/// <param name="sources">Marked as a trial.</param>
/// <param name="options">The flags that were given.</param>
internal sealed class Trials(StudySources sources, InputOptions options)
{
    private readonly Dictionary<string, Trial?> _byFlags = [];

    /// <summary>Under the flags that were given.</summary>
    public Trial Start => field ??= new Trial(sources, options, knowsTimes: true);

    /// <summary>The sum of <see cref="Trial.Work"/> so far.</summary>
    public int Work { get; private set; }

    /// <summary>A rate that the user must fill in changes only the times, so any will do. Nothing else can be made up.</summary>
    public static bool CanTry(Remedy remedy) => remedy.Flags.All(flag => !flag.IsTemplate || flag.Name == FlagName.Rate);

    /// <summary>Null if the flags contradict each other, or if they are new and <paramref name="mostWork"/> has been done.</summary>
    public Trial? Of(Remedy remedy, int mostWork = int.MaxValue)
    {
        var key = string.Join('\n', remedy.Flags.OrderBy(flag => flag.Name, StringComparer.Ordinal));
        if (!_byFlags.TryGetValue(key, out var trial) && Work < mostWork)
        {
            _byFlags[key] = trial = remedy.Flags.Count == 0 ? Start : Read(remedy);
            Work += trial?.Work ?? 1;
        }

        return trial;
    }

    private Trial? Read(Remedy remedy)
    {
        try
        {
            var filledIn = new Remedy([.. remedy.Flags.Select(flag => flag.IsTemplate ? new FlagChange(flag.Name, "1") : flag)]);
            return new Trial(sources, filledIn.ApplyTo(options), knowsTimes: !remedy.IsTemplate);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
