using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Coordinator.Scheduling;
using Empalign.Coordinator.Storage;
using Empalign.Protocol;

// Many of these tests wait on the network or on a heartbeat, so more run at once than there may be cores.
[assembly: CollectionBehavior(MaxParallelThreads = 8)]

namespace Empalign.Pipeline.Tests;

/// <summary>A small synthetic study with a new store.</summary>
internal sealed class SmallRun : IDisposable
{
    public SmallRun(AnalysisOptions options = null)
        : this(PlanOf(options))
    {
    }

    public SmallRun(RunPlan plan)
    {
        Plan = plan;
        Store = new RunFolder(Folder.Root, StoreWait.OfReader).Create(Plan, RunNotes.OfRatings(new Dictionary<string, string>(), [], []));
    }

    public TempFolder Folder { get; } = new();

    public RunPlan Plan { get; }

    public RunStore Store { get; }

    public static RunPlan PlanOf(AnalysisOptions options = null) =>
        Planner.Plan(new RunDefinition(SyntheticStudy.Generate(6, 3, seed: 1).Study, options ?? new AnalysisOptions()));

    public Coordination Coordination() => new(Plan, Store.Begin(Plan), Store.ReadSummary(), TimeSpan.FromMinutes(10), _ => { }, (_, _) => { });

    public Computed Compute(JobRange jobs) => new(jobs, ResultCodec.Encode(new JobRunner().Run(Plan.BatchOf(jobs))));

    public void AssertStoredAsComputedDirectly() =>
        Assert.All(Plan.Stimuli, stimulus => Assert.Equal(Compute(stimulus.Jobs).Results, ResultCodec.Encode(Store.Results.Read(stimulus.Jobs))));

    public void Dispose()
    {
        Store.Dispose();
        Folder.Dispose();
    }
}
