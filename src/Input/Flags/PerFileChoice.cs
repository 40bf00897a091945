namespace Empalign.Input.Flags;

/// <summary>The value of --sheet or --recording: a name for any file, or one for each kind, as in <c>targets=A,perceivers=B</c>.</summary>
internal sealed class PerFileChoice
{
    private readonly Dictionary<string, string> _byFileRole = [];

    /// <summary>A name may hold commas, so only one that is followed by a kind of file and = starts an entry.</summary>
    public PerFileChoice(string? flag)
    {
        string? role = null;
        foreach (var part in flag?.Split(',') ?? [])
        {
            if (part.Split('=', 2, StringSplitOptions.TrimEntries) is [var word, var name] && FileRole.IsKnown(word))
            {
                _byFileRole[role = word] = name;
            }
            else if (role is not null)
            {
                _byFileRole[role] += $",{part}";
            }
            else
            {
                Shared = Shared is null ? part : $"{Shared},{part}";
            }
        }
    }

    /// <summary>For any file that has such a name.</summary>
    public string? Shared { get; }

    public string? Own(string fileRole) => _byFileRole.GetValueOrDefault(fileRole);
}
