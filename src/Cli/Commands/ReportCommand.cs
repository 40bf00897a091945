using System.CommandLine;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Cli.Options;
using Empalign.Cli.Running;
using Empalign.Cli.Views;
using Empalign.Coordinator.Storage;
using Empalign.Report;
using Empalign.Report.Wording;

namespace Empalign.Cli.Commands;

internal sealed class ReportCommand : CommandWithExample
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "A finished run's output folder." };

    public ReportCommand()
        : base(
            "report",
            "Write the tables and report again, without aligning. A flag that is not given keeps the run's own value; turn a switch off with `false` after it.",
            "empalign report results --covariates traits.csv --exclude-negative")
    {
        Arguments.Add(Folder);
        AddAll([.. TableFlags.All, .. InputFlags.ForAnyFile]);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var path = parsed.GetRequiredValue(Folder);
        using var store = RunFolder.OpenStore(path);
        using var folder = RunFolder.Lock(path);
        if (store.Status is var (done, total, _, _) && done < total)
        {
            throw new RefusalException($"The run in {path} has done {done:N0} of its {total:N0} jobs. Finish it first, with the command that began it.");
        }

        var definition = store.ReadDefinition();
        if (definition.Simulation is not null && TableFlags.All.FirstOrDefault(flag => parsed.GetResult(flag) is { Implicit: false }) is { } given)
        {
            throw new RefusalException($"{path} holds a simulation, to which {given.Name} does not apply.");
        }

        var notes = TableFlags.Apply(parsed, definition.Study, store.Notes);
        folder.RefuseToReplaceInput(notes, OutputFiles.Names);
        var plan = Planner.Plan(definition);
        Terminal.Warnings([.. notes.Warnings, .. plan.Warnings()]);
        Terminal.Notes(plan.Notes());
        var outputs = new RunOutputs(plan, store, notes, path);
        outputs.Write(interruption);
        return Task.FromResult(outputs.Conclude());
    }
}
