using System.CommandLine;
using Empalign.Analysis.Studies;
using Empalign.Cli.Options;
using Empalign.Cli.Views;
using Empalign.Engine;

namespace Empalign.Cli.Commands;

internal sealed class CheckCommand : CommandWithExample
{
    public CheckCommand()
        : base(
            "check",
            "Say how the input is understood, and align nothing.",
            "empalign check --targets targets.csv --perceivers ratings/ --names \"{perceiver}_{stimulus}\"") =>
        AddAll([InputFlags.Targets, InputFlags.OptionalPerceivers, .. StudyFlags.Others]);

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var study = StudyFlags.Read(parsed, InputFlags.OptionalPerceivers);
        var check = await Task.Run(() => StudyEngine.Check(study, interruption), interruption).WaitAsync(interruption);
        CheckView.Print(check);
        Terminal.Messages(check.Messages);
        if (check.Problems.Count > 0)
        {
            Terminal.Errors(check.Problems);
            return ExitCode.BadInput;
        }

        if (study.Perceivers is null)
        {
            var idle = AnalysisFlags.All.Concat(TableFlags.All).Where(parsed.IsGiven).Select(flag => flag.Name).ToList();
            Terminal.Warnings(idle.Count == 0 ? [] : [$"Without --perceivers, {Phrase.List(idle)} cannot be checked."]);
            Terminal.Print("Add --perceivers to check the whole study.");
        }

        return ExitCode.Done;
    }
}
