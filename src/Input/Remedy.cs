using Empalign.Analysis.Studies;

namespace Empalign.Input;

/// <summary>One flag of a remedy.</summary>
/// <param name="Name">A <see cref="FlagName"/>.</param>
/// <param name="Value">Null to drop the flag. It adds to --columns, --missing, --sheet and --recording, and replaces the value of any other flag.</param>
/// <param name="IsTemplate">Whether the value has a part in capitals that only the user can fill in, as in <c>HZ</c> or <c>time=NAME</c>.</param>
internal sealed record FlagChange(string Name, string? Value, bool IsTemplate = false)
{
    public bool Adds => Value is not null && Name is FlagName.Columns or FlagName.Missing or FlagName.Sheet or FlagName.Recording;

    /// <summary>Whether it says which ratings are read, or whose they are.</summary>
    public bool Sorts => Name is FlagName.Columns or FlagName.Names or FlagName.TargetNames or FlagName.Sheet or FlagName.Recording;
}

/// <summary>Another way to read the study, as the change of flags that gives it.</summary>
/// <param name="Flags">All of them together.</param>
/// <param name="Description">When it is the right one, as the start of a sentence: "If they are milliseconds".</param>
internal sealed record Remedy(IReadOnlyList<FlagChange> Flags, string? Description = null)
{
    public static Remedy Nothing { get; } = new([]);

    /// <summary>What would then be read, where that tells two readings apart: "5 perceivers, 1 stimulus and 200 samples".</summary>
    public string? Outcome { get; init; }

    /// <summary>Whether the study is too large to read again, and a sample of it does not show the fault.</summary>
    public bool IsUntried { get; init; }

    public bool IsTemplate => Flags.Any(flag => flag.IsTemplate);

    /// <summary>Whether the numbers of people, stimuli and samples under it tell the user if it is right.</summary>
    public bool ChangesCounts => Flags.Any(flag => flag.Sorts || flag.Name == FlagName.Keep);

    /// <summary>The flags to add or replace, ready to paste into a shell.</summary>
    public string Arguments => string.Join(' ', Flags.Where(flag => flag.Value is not null).Select(flag => Phrase.Flag($"--{flag.Name}", flag.Value!)));

    public static Remedy Use(string flag, string value, string? description = null) => new([new(flag, value)], description);

    public static Remedy Ask(string flag, string template, string? description = null) => new([new(flag, template, IsTemplate: true)], description);

    public static Remedy Drop(string flag, string? description = null) => new([new(flag, null)], description);

    /// <summary>This one and then the other, with each flag given once and both conditions stated.</summary>
    public Remedy And(Remedy other)
    {
        var flags = Flags.ToList();
        foreach (var flag in other.Flags)
        {
            var earlier = flags.FindIndex(own => own.Name == flag.Name && own.Adds && flag.Adds);
            if (earlier >= 0)
            {
                flags[earlier] = flag with { Value = $"{flags[earlier].Value},{flag.Value}" };
                continue;
            }

            flags.RemoveAll(own => own.Name == flag.Name && !flag.Adds);
            flags.Add(flag);
        }

        var description = Flags.Any(own => flags.Exists(flag => flag.Name == own.Name && (own.Adds || flag == own))) ? Description : null;
        var areTwoConditions = description is ['I', 'f', ..] && other.Description is ['I', 'f', ..] && description != other.Description;
        return new(flags, areTwoConditions ? $"{description}, and if{other.Description![2..]}" : description ?? other.Description);
    }

    public InputOptions ApplyTo(InputOptions options)
    {
        var flags = options.ToFlags();
        foreach (var flag in Flags)
        {
            flags.Remove(flag.Name, out var earlier);
            if (flag.Value is not null)
            {
                flags[flag.Name] = flag.Adds && earlier is not null ? $"{earlier},{flag.Value}" : flag.Value;
            }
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

        var result = IsUntried ? " (not tried, since the study is large)" : Outcome is null ? "" : $" (which gives {Outcome})";
        var advice = $"{string.Join(" and ", steps)}{result}.";
        if (Description is not null)
        {
            return $"{Description}, {advice}";
        }

        return isAlternative ? $"Or {advice}" : char.ToUpperInvariant(advice[0]) + advice[1..];
    }
}
