using System.CommandLine;
using System.Text.Json;
using Empalign.Analysis.Studies;
using Empalign.Cli.Options;
using Empalign.Cli.Views;
using Empalign.Engine;
using Empalign.Engine.Checking;

namespace Empalign.Cli.Commands;

internal sealed class CheckCommand : CommandWithExample
{
    private static readonly Option<bool> Json = Flag.Switch("--json", "Print JSON, for scripts, with each problem's place and remedies.");

    private static readonly Option<string?> Tidy = Flag.Text(
        "--tidy", "DIR", "Write the ratings as they were read into this folder, as the plain long targets.csv and perceivers.csv.");

    public CheckCommand()
        : base(
            "check",
            "Say how the input is understood, and align nothing.",
            "empalign check --targets targets.csv --perceivers ratings/ --names \"{perceiver}_{stimulus}\"") =>
        AddAll([InputFlags.Targets, InputFlags.OptionalPerceivers, .. StudyFlags.AllButRatingsPaths, Json, Tidy]);

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var study = StudyFlags.Read(parsed, InputFlags.OptionalPerceivers);
        StudyCheck Check() => parsed.GetValue(Tidy) is { } folder ? StudyEngine.WriteTidy(study, folder, interruption) : StudyEngine.Check(study, interruption);
        var check = await Task.Run(Check, interruption).WaitAsync(interruption);
        var ofUncheckedFlags = study.Perceivers is null ? WarningsOfUncheckedFlags(parsed) : [];
        if (parsed.GetValue(Json))
        {
            PrintJson(check.WithWarnings([.. AnalysisFlags.WithoutEffect(parsed, study.Analysis), .. ofUncheckedFlags]));
            return check.Problems.Count > 0 ? ExitCode.BadInput : ExitCode.Done;
        }

        CheckView.Print(check);
        Terminal.Messages(check.Messages);
        if (check.Problems.Count > 0)
        {
            Terminal.Errors(check.Problems);
            return ExitCode.BadInput;
        }

        if (study.Perceivers is null)
        {
            Terminal.Warnings(ofUncheckedFlags);
            Terminal.Print("Add --perceivers to check the whole study.");
        }

        return ExitCode.Done;
    }

    private static string[] WarningsOfUncheckedFlags(ParseResult parsed)
    {
        var given = AnalysisFlags.All.Concat(TableFlags.All).Where(parsed.IsGiven).Select(flag => flag.Name).ToList();
        return given.Count == 0 ? [] : [$"Without --perceivers, {Phrase.List(given)} cannot be checked."];
    }

    // The JSON is ASCII, so that it reaches a script whatever the console's code page.
    private static void PrintJson(StudyCheck check)
    {
        var json = JsonSerializer.Serialize(CheckJson.Of(check), CheckJson.Options);
        Console.Out.WriteLine(string.Concat(json.Select(letter => char.IsAscii(letter) ? letter.ToString() : $"\\u{(int)letter:x4}")));
    }
}
