using Empalign.Analysis.Planning;
using Empalign.Analysis.Summaries;
using Empalign.Core.Alignment;
using Empalign.Protocol;

namespace Empalign.Coordinator.Storage;

/// <summary>The stages' inputs as rows of run.db. A stage and each of its stimuli go by their first job.</summary>
internal sealed class StageInputRows(Database database)
{
    public const string Schema = """
        CREATE TABLE stages (first_job INTEGER PRIMARY KEY, findings BLOB NOT NULL);
        CREATE TABLE stage_inputs (first_job INTEGER PRIMARY KEY, numbers BLOB NOT NULL);
        """;

    private const string InStage = "first_job >= $1 AND first_job < $2";

    /// <summary>Null until the stage has been prepared.</summary>
    public double[]? FindingsOf(Stage stage) =>
        database.Query("SELECT findings FROM stages WHERE first_job = $1", row => row.GetArray<double>(0), stage.Jobs.First).SingleOrDefault();

    /// <summary>Null until the stage has been prepared.</summary>
    public StageInput? Find(Stage stage)
    {
        var byStimulus = database.Query(
            $"SELECT first_job, numbers FROM stage_inputs WHERE {InStage}",
            row => (row.GetInt64(0), row.GetArray<float>(1)),
            stage.Jobs.First,
            stage.Jobs.End);
        return FindingsOf(stage) is { } findings ? new StageInput(byStimulus.ToDictionary(), findings) : null;
    }

    /// <summary>Stores the input whole, in a transaction of its own, and returns it.</summary>
    public StageInput Add(Stage stage, StageInput input)
    {
        database.InTransaction(() =>
        {
            database.Execute("INSERT INTO stages VALUES ($1, $2)", stage.Jobs.First, Blobs.Of(input.Findings));
            foreach (var (firstJob, numbers) in input.ByStimulus)
            {
                database.Execute("INSERT INTO stage_inputs VALUES ($1, $2)", firstJob, Blobs.Of(numbers));
            }
        });
        return input;
    }

    /// <summary>Forgets the stage's input, and says whether there was one.</summary>
    public bool Remove(Stage stage)
    {
        database.Execute($"DELETE FROM stage_inputs WHERE {InStage}", stage.Jobs.First, stage.Jobs.End);
        return database.Execute("DELETE FROM stages WHERE first_job = $1", stage.Jobs.First) > 0;
    }
}

/// <summary>The running summary as rows of run.db, one for each stimulus. They change only in the transaction that changes its results.</summary>
internal sealed class SummaryRows(Database database)
{
    public const string Schema = "CREATE TABLE summaries (stimulus TEXT PRIMARY KEY, sums BLOB NOT NULL);";

    private static readonly JobResult LeftOut = new JobResult.Failed("Left out of the tables.");

    /// <summary>The summary of all the stored results, as the tables count them. It writes nothing.</summary>
    public static RunningSummary Fold(RunPlan plan, ResultRows results)
    {
        var lackSurrogates = results.FailedJobs().Select(plan.AlignmentJobOf).ToHashSet();
        var counted =
            from batch in results.AllBatches()
            let stimulus = plan.StimulusOf(batch.Jobs.First)
            from result in ResultCodec.Decode(batch.Results).Index()
            let job = batch.Jobs.First + result.Index
            let isLeftOut = lackSurrogates.Contains(job) || FormatOne.IsNowScreenedOut(stimulus, job)
            select (stimulus, job, isLeftOut ? LeftOut : result.Item);
        return new RunningSummary(plan.Definition.Analysis.Settings(), []).With(counted);
    }

    public RunningSummary Read(AlignmentSetting[] settings) =>
        new(settings, database.Query("SELECT stimulus, sums FROM summaries", row => KeyValuePair.Create(row.GetString(0), row.GetArray<RunningSums>(1))));

    public void Write(RunningSummary summary, IEnumerable<string> stimuli)
    {
        foreach (var stimulus in stimuli)
        {
            database.Execute("INSERT OR REPLACE INTO summaries VALUES ($1, $2)", stimulus, Blobs.Of(summary.SumsOf(stimulus)));
        }
    }

    public void Replace(RunningSummary summary)
    {
        database.Execute("DELETE FROM summaries");
        Write(summary, summary.Stimuli);
    }
}
