using System.CommandLine;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Cli.Options;
using Empalign.Cli.Views;
using Empalign.Coordinator.Storage;
using Empalign.Input.Readers;
using Empalign.Report.Wording;

namespace Empalign.Cli.Commands;

internal sealed class CheckCommand : CommandWithExample
{
    public CheckCommand()
        : base("check", "Say how the input is understood, and align nothing.", "empalign check --targets targets.csv --perceivers ratings/ --names '{perceiver}_{stimulus}'") =>
        AddAll([InputFlags.Targets, InputFlags.OptionalPerceivers, .. InputFlags.ForRatings, .. AnalysisFlags.All, .. TableFlags.All]);

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interruption) => Task.Run(() => Check(parsed), interruption).WaitAsync(interruption);

    // Each step prints before the next can refuse, since what was read is the best clue to why.
    private static int Check(ParseResult parsed)
    {
        var analysis = AnalysisFlags.Read(parsed);
        var (targets, perceivers) = (parsed.GetValue(InputFlags.Targets)!, parsed.GetValue(InputFlags.OptionalPerceivers));
        var reading = perceivers is not null ? StudyReader.Read(targets, perceivers, InputFlags.Read(parsed))
            : targets != StudyReader.Consensus ? StudyReader.ReadTargets(targets, InputFlags.Read(parsed))
            : throw new RefusalException("--targets consensus needs --perceivers.");
        CheckView.PrintReading(reading);
        Terminal.Warnings(reading.Warnings);
        if (perceivers is null)
        {
            Terminal.Print("Add --perceivers to check the whole study.");
            return ExitCode.Done;
        }

        var notes = TableFlags.Apply(parsed, reading.Study, RunNotes.OfRatings(InputFlags.Given(parsed), reading.Files, []));
        CheckView.PrintTraits(notes.Tables);
        Terminal.Warnings(notes.Warnings);

        var plan = Planner.Plan(new RunDefinition(reading.Study, analysis));
        CheckView.PrintPlan(plan);
        Terminal.Warnings(plan.Warnings());
        Terminal.Notes(plan.Notes());
        return ExitCode.Done;
    }
}
