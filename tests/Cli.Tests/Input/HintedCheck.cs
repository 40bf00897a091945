using System.Text.Json.Nodes;

namespace Empalign.Cli.Tests.Input;

/// <summary>What <c>check --json</c> says under some flags, and where its hints lead.</summary>
internal sealed record HintedCheck(IReadOnlyList<HintedCheck.Flag> Flags, int ExitCode, JsonNode Json)
{
    private const int MostHints = 6;

    public string[] Arguments => ArgumentsOf(Flags);

    /// <summary>The problems, or where there are none the warnings.</summary>
    public IEnumerable<JsonNode> Findings => Json[ExitCode == 0 ? "warnings" : "problems"].AsArray();

    public IEnumerable<Hint> Hints => Findings.SelectMany(HintsOf);

    /// <summary>Of the first problem, or else of the first warning that has one. Null if none can be pasted as it is.</summary>
    public Hint FirstHint => (ExitCode == 0 ? Hints : HintsOf(Findings.First())).FirstOrDefault(hint => !hint.IsTemplate);

    public (int Perceivers, int Stimuli, int Pairs) Counts => ((int)Json["perceivers"], Json["stimuli"].AsArray().Count, (int)Json["pairs"]);

    public IEnumerable<string> Stimuli => Json["stimuli"].AsArray().Select(stimulus => (string)stimulus["name"]);

    /// <summary>The fewest samples that any perceiver has, for each stimulus.</summary>
    public IEnumerable<int> Samples => Json["stimuli"].AsArray().Select(stimulus => (int)stimulus["perceivers"]["samples"]["min"]);

    public static async Task<HintedCheck> Run(IReadOnlyList<Flag> flags)
    {
        var (exitCode, output, errors) = await InProcess.Run(["check", "--json", .. ArgumentsOf(flags)]);
        Assert.True(output.Length > 0, errors);
        return new(flags, exitCode, JsonNode.Parse(output));
    }

    public static IEnumerable<Hint> HintsOf(JsonNode finding) =>
        from remedy in finding["remedies"].AsArray()
        select new Hint([.. remedy["flags"].AsArray().Select(flag => new Flag((string)flag["name"], (string)flag["value"], (bool)flag["template"]))]);

    public HintedCheck Reads() => Exits(0);

    public HintedCheck Stops() => Exits(2);

    /// <summary>The first hint that gives the flag a value with this text in it.</summary>
    public Hint Offer(string flag, string text = "")
    {
        var offer = Hints.FirstOrDefault(hint => hint.Gives(flag, text));
        Assert.True(offer is not null, $"Wanted a hint of {flag} {text} from {this}");
        return offer;
    }

    public Task<HintedCheck> Take(Hint hint)
    {
        Assert.True(hint is not null, $"Wanted a hint from {this}");
        var flags = Flags.ToList();
        foreach (var change in hint.Flags)
        {
            var adds = change is { Value: not null, Name: "--columns" or "--missing" or "--sheet" or "--recording" };
            flags.RemoveAll(flag => flag.Name == change.Name && !adds);
            if (change.Value is not null)
            {
                flags.Add(change);
            }
        }

        return Run(flags);
    }

    /// <summary>This check, and those that follow by taking the first hint until there is none.</summary>
    public async Task<List<HintedCheck>> FollowHints()
    {
        List<HintedCheck> steps = [this];
        while (steps.Count <= MostHints && steps[^1].FirstHint is { } hint)
        {
            steps.Add(await steps[^1].Take(hint));
        }

        return steps;
    }

    public override string ToString() =>
        string.Join('\n', Findings.Select(finding => (string)finding["text"]).Prepend($"check {string.Join(' ', Arguments)}, with exit code {ExitCode}"));

    private static string[] ArgumentsOf(IEnumerable<Flag> flags) => [.. flags.SelectMany(flag => new[] { flag.Name, flag.Value })];

    private HintedCheck Exits(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Wanted exit code {exitCode} from {this}");
        return this;
    }

    /// <summary>In a hint, a null value drops the flag.</summary>
    public sealed record Flag(string Name, string Value, bool IsTemplate = false);

    public sealed record Hint(IReadOnlyList<Flag> Flags)
    {
        public bool IsTemplate => Flags.Any(flag => flag.IsTemplate);

        public bool Gives(string name, string text) => Flags.Any(flag => flag.Name == name && flag.Value?.Contains(text, StringComparison.Ordinal) == true);

        /// <summary>With the user's own value in place of the one that it has for this flag, if it has one.</summary>
        public Hint With(string name, string value) => new([.. Flags.Select(flag => flag.Name == name ? new Flag(name, value) : flag)]);
    }
}
