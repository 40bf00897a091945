namespace Empalign.Input.Readers;

/// <summary>Reads a sample of one study under other flags, each set of them once.</summary>
internal sealed class Trials
{
    /// <summary>Beyond this much input, the user would wait longer for the message than confirming it is worth.</summary>
    private const long MostBytesConfirmed = 8 << 20;

    private readonly StudySources _whole;
    private readonly StudySources _sample;
    private readonly InputOptions _options;
    private readonly Dictionary<string, Trial?> _byFlags = [];
    private Trial? _start;

    /// <param name="sources">The study.</param>
    /// <param name="options">The flags that were given.</param>
    /// <param name="places">Those whose files the sample must have.</param>
    public Trials(StudySources sources, InputOptions options, IReadOnlyList<string> places)
    {
        (_whole, _options) = (sources with { IsTrial = true }, options);
        _sample = _whole with { SampledPlaces = places, CutRoles = [] };
    }

    /// <summary>Under the flags that were given.</summary>
    public Trial Start => _start ??= new Trial(_sample, _options, knowsTimes: true);

    public int Count => _byFlags.Count;

    /// <summary>Whether the sample is not the whole, and the whole is quickly read.</summary>
    public bool CanConfirm => _sample.CutRoles.Count > 0 && _whole.ByteCount <= MostBytesConfirmed;

    /// <summary>A rate that the user must fill in changes only the times, so any will do. Nothing else can be made up.</summary>
    public static bool CanTry(Remedy remedy) => remedy.Flags.All(flag => !flag.IsTemplate || flag.Name == FlagName.Rate);

    /// <summary>Null if the flags contradict each other, or if they are new and <paramref name="mostTrials"/> have been made.</summary>
    public Trial? Of(Remedy remedy, int mostTrials = int.MaxValue)
    {
        var key = string.Join('\n', remedy.Flags.OrderBy(flag => flag.Name, StringComparer.Ordinal));
        if (!_byFlags.TryGetValue(key, out var trial) && Count < mostTrials)
        {
            _byFlags[key] = trial = remedy.Flags.Count == 0 ? Start : Read(_sample, remedy);
        }

        return trial;
    }

    public Trial? OfWhole(Remedy remedy) => Read(_whole, remedy);

    private Trial? Read(StudySources sources, Remedy remedy)
    {
        try
        {
            var filledIn = new Remedy([.. remedy.Flags.Select(flag => flag.IsTemplate ? new FlagChange(flag.Name, "1") : flag)]);
            return new Trial(sources, filledIn.ApplyTo(_options), knowsTimes: !remedy.IsTemplate);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
