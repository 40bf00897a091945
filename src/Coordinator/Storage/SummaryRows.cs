using Empalign.Analysis.Planning;
using Empalign.Analysis.Summaries;
using Empalign.Core.Alignment;
using Empalign.Protocol;

namespace Empalign.Coordinator.Storage;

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
