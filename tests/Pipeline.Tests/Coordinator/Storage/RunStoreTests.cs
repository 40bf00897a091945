using System.Reflection;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Protocol;
using Microsoft.Data.Sqlite;

namespace Empalign.Pipeline.Tests.Coordinator.Storage;

public sealed class RunStoreTests : IDisposable
{
    private readonly SmallRun _run = new();

    public void Dispose() => _run.Dispose();

    private StoredBatch Batch(long first, long count) => new(new JobRange(first, count), _run.Compute(new JobRange(first, count)).Results);

    private static T Changed<T>(T options, string name)
    {
        object boxed = options;
        var property = typeof(T).GetProperty(name);
        property.SetValue(boxed, property.GetValue(boxed) switch
        {
            bool value => !value,
            int value => value + 1,
            long value => value + 1,
            double value => value / 2,
            IEnumerable<double> => new[] { 3.5 },
            IEnumerable<AlignmentMethod> => new[] { AlignmentMethod.Fixed },
            Enum value => Enum.ToObject(value.GetType(), Convert.ToInt32(value, null) + 1),
            null when property.PropertyType == typeof(PlantedEffect) => new PlantedEffect(EffectKind.Slope, 1.5, 2, 3),
            _ => Convert.ChangeType(40, Nullable.GetUnderlyingType(property.PropertyType), null),
        });
        return (T)boxed;
    }

    private void Commit(params StoredBatch[] batches) => _run.Store.Commit(batches, null, _ => (_run.Store.ReadSummary(), []));

    // Each option of a definition is changed in turn, found by reflection, so that one added later cannot be forgotten.
    public static TheoryData<string> Options() =>
    [
        .. new[] { typeof(AnalysisOptions), typeof(Smoothing), typeof(SimulationOptions) }
            .SelectMany(type => type.GetProperties(BindingFlags.Public | BindingFlags.Instance))
            .Where(property => property.CanWrite && property.PropertyType != typeof(Smoothing))
            .Select(property => $"{property.DeclaringType.Name}.{property.Name}"),
    ];

    [Theory]
    [MemberData(nameof(Options))]
    public void Every_option_comes_back_as_it_went_in_and_a_change_in_it_is_seen(string option)
    {
        var (owner, name) = (option.Split('.')[0], option.Split('.')[1]);
        var usual = _run.Plan.Definition with { Simulation = owner == nameof(SimulationOptions) ? new SimulationOptions(1, 2) : null };
        var changed = owner switch
        {
            nameof(AnalysisOptions) => usual with { Analysis = Changed(usual.Analysis with { }, name) },
            nameof(Smoothing) => usual with { Analysis = usual.Analysis with { Smoothing = Changed(usual.Analysis.Smoothing, name) } },
            _ => usual with { Simulation = Changed(usual.Simulation with { }, name) },
        };

        using var run = new SmallRun(Planner.Plan(changed));

        var stored = run.Store.ReadDefinition();
        Assert.Equivalent(changed.Analysis, stored.Analysis, strict: true);
        Assert.Equal(changed.Simulation, stored.Simulation);
        Assert.Empty(RunDifferences.Between(stored, changed));
        Assert.NotEmpty(RunDifferences.Between(stored, usual));
    }

    [Fact]
    public void The_ratings_come_back_as_they_went_in_with_their_sessions()
    {
        var stimulus = _run.Plan.Definition.Study.Stimuli[0];
        var again = stimulus.Responses[1] with { Key = stimulus.Responses[0].Key with { Session = "after" } };
        var study = new Study([stimulus with { Responses = [stimulus.Responses[0], again] }], Consensus: false);

        using var run = new SmallRun(Planner.Plan(new RunDefinition(study, new AnalysisOptions())));

        Assert.Equivalent(study, run.Store.ReadDefinition().Study, strict: true);
    }

    [Fact]
    public void Removing_jobs_keeps_those_that_shared_their_batches()
    {
        Commit(Batch(0, 10), Batch(10, 10), Batch(20, 10), Batch(30, 10));

        _run.Store.Results.Remove(JobRange.Between(7, 22));
        _run.Store.Results.Remove(JobRange.Between(33, 35));

        Assert.Equal([JobRange.Between(7, 22), JobRange.Between(33, 35)], _run.Store.Results.Backlog(40).Missing);
        Assert.All([Batch(0, 7), Batch(22, 11), Batch(35, 5)], kept => Assert.Equal(kept.Results, ResultCodec.Encode(_run.Store.Results.Read(kept.Jobs))));
    }

    [Fact]
    public void A_second_copy_of_a_batch_is_ignored()
    {
        Commit(Batch(12, 24), Batch(12, 24));
        Commit(Batch(12, 24));
        Assert.Equal(24, _run.Store.Status.Done);
        Assert.Equal([new JobRange(0, 12), JobRange.Between(36, _run.Plan.JobCount)], _run.Store.Begin(_run.Plan).Missing);
    }

    [Fact]
    public void Results_are_read_in_job_order_across_batches_and_a_hole_is_an_error()
    {
        Commit(Batch(30, 10), Batch(7, 13), Batch(0, 7));
        Assert.Equal(Batch(5, 10).Results, ResultCodec.Encode(_run.Store.Results.Read(new JobRange(5, 10))));
        Assert.Contains("job 20", Assert.Throws<InvalidDataException>(() => _run.Store.Results.Read(new JobRange(0, 40)).ToList()).Message);
    }

    [Fact]
    public void A_reader_of_every_batch_lets_a_coordinator_commit_meanwhile()
    {
        List<long> jobs = [.. Enumerable.Range(0, 70).Select(job => (long)job).Where(job => job != 32)];
        Commit([.. jobs.Select(job => new StoredBatch(new JobRange(job, 1), [0]))]);
        using var reader = RunFolder.OpenStore(_run.Folder.Root);
        List<long> read = [];

        foreach (var batch in reader.Results.AllBatches())
        {
            read.Add(batch.Jobs.First);
            if (read.Count == 1)
            {
                Commit(Batch(80, 1));
            }
        }

        Assert.Equal([.. jobs, 80], read);
    }

    [Fact]
    public void Two_crashes_in_a_row_put_the_first_batches_under_suspicion()
    {
        Assert.Equal([false, false, true], Enumerable.Range(0, 3).Select(_ => _run.Store.Begin(_run.Plan).SuspectFirst).ToList());
        _run.Store.End();
        Assert.False(_run.Store.Begin(_run.Plan).SuspectFirst);
    }

    [Theory]
    [InlineData("PRAGMA user_version = 3", "upgrade")]
    [InlineData("PRAGMA application_id = 0", "not an empalign run")]
    public void A_newer_or_foreign_database_is_refused(string change, string advice)
    {
        using (var database = new Database(_run.Folder["run.db"], SqliteOpenMode.ReadWrite))
        {
            database.Execute(change);
        }

        Assert.Contains(advice, Assert.Throws<RefusalException>(() => RunFolder.OpenStore(_run.Folder.Root)).Message);
    }

    [Fact]
    public void A_transaction_that_fills_the_disk_leaves_nothing_and_says_so()
    {
        using var database = new Database(_run.Folder["run.db"], SqliteOpenMode.ReadWrite);
        database.Execute("PRAGMA max_page_count = 1");

        var error = Assert.Throws<IOException>(() => database.InTransaction(() =>
        {
            database.Execute("UPDATE state SET done = 5");
            database.Execute("INSERT INTO results VALUES (0, 5, 0, $1)", new byte[100_000]);
        }));

        Assert.Contains("disk is full", error.Message);
        Assert.Equal(0, _run.Store.Status.Done);
    }
}
