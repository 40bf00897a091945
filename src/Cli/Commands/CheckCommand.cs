using System.CommandLine;
using Empalign.Cli.Options;
using Empalign.Cli.Views;
using Empalign.Core.Jobs;

namespace Empalign.Cli.Commands;

// TODO, for the owner of this file: `simulate --targets` needs StudyReader.ReadTargets(path, options), a Study of targets with no
// responses. Add it, switch the one call in SimulateCommand.cs to it, and delete this note. StimulusWork.Screen says who is excluded.
internal sealed class CheckCommand : CommandWithExample
{
    public CheckCommand()
        : base("check", "Say how the input is understood, and align nothing.", "empalign check --targets targets.csv --perceivers ratings/ --names '{perceiver}_{stimulus}'") =>
        AddAll([InputFlags.Targets, InputFlags.Perceivers, .. InputFlags.ForRatings, .. AnalysisFlags.All, .. TableFlags.All]);

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interruption) => Task.Run(() => Check(parsed), interruption).WaitAsync(interruption);

    private static int Check(ParseResult parsed)
    {
        var (definition, notes) = RunCommand.Read(parsed, parsed.GetValue(InputFlags.Targets)!, parsed.GetValue(InputFlags.Perceivers)!);
        var plan = Planner.Plan(definition);
        Terminal.Warnings([.. notes.Warnings, .. plan.Warnings]);
        Terminal.Print($"{plan.Stimuli.Count} stimuli, {plan.JobCount} jobs.");
        return ExitCode.Done;
    }
}
