using Empalign.Analysis.Studies;

namespace Empalign.Input;

/// <summary>One flag of a remedy.</summary>
/// <param name="Name">A <see cref="FlagName"/>.</param>
/// <param name="Value">Null to drop the flag. It adds to --columns, --missing, --sheet and --recording, and replaces the value of any other flag.</param>
/// <param name="IsTemplate">Whether the value has a part in capitals that only the user can fill in, as in <c>HZ</c> or <c>time=NAME</c>.</param>
internal sealed record FlagChange(string Name, string? Value, bool IsTemplate = false);

/// <summary>A change of flags that would mend a problem or settle a warning.</summary>
/// <param name="Flags">All of them together.</param>
/// <param name="Description">When it is the right one, as the start of a sentence: "If they are milliseconds".</param>
internal sealed record Remedy(IReadOnlyList<FlagChange> Flags, string? Description = null)
{
    /// <summary>What would then be read, where that tells two readings apart: "5 perceivers, 1 stimulus and 200 samples".</summary>
    public string? Outcome { get; init; }

    public bool IsTemplate => Flags.Any(flag => flag.IsTemplate);

    /// <summary>The flags to add or replace, ready to paste into a shell.</summary>
    public string Arguments => string.Join(' ', Flags.Where(flag => flag.Value is not null).Select(flag => Phrase.Flag($"--{flag.Name}", flag.Value!)));

    public static Remedy Use(string flag, string value, string? description = null) => new([new(flag, value)], description);

    public static Remedy Ask(string flag, string template, string? description = null) => new([new(flag, template, IsTemplate: true)], description);

    public static Remedy Drop(string flag, string? description = null) => new([new(flag, null)], description);

    public Remedy And(Remedy other) => this with { Flags = [.. Flags, .. other.Flags] };

    public InputOptions ApplyTo(InputOptions options)
    {
        var flags = options.ToFlags();
        foreach (var (name, value, _) in Flags)
        {
            if (value is null)
            {
                flags.Remove(name);
                continue;
            }

            var adds = name is FlagName.Columns or FlagName.Missing or FlagName.Sheet or FlagName.Recording && flags.ContainsKey(name);
            flags[name] = adds ? $"{flags[name]},{value}" : value;
        }

        return InputOptions.FromFlags(flags);
    }

    /// <param name="isAlternative">Whether it follows another remedy.</param>
    public string Sentence(bool isAlternative)
    {
        var steps = Flags.Where(flag => flag.Value is null).Select(flag => $"drop --{flag.Name}").ToList();
        if (Arguments.Length > 0)
        {
            steps.Add($"use {Arguments}");
        }

        var advice = string.Join(" and ", steps) + (Outcome is null ? "." : $" (which gives {Outcome}).");
        if (Description is not null)
        {
            return $"{Description}, {advice}";
        }

        return isAlternative ? $"Or {advice}" : char.ToUpperInvariant(advice[0]) + advice[1..];
    }
}
