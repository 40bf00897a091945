using Empalign.Analysis.Planning;
using Empalign.Analysis.Summaries;
using Empalign.Core.Alignment;
using Empalign.Protocol;

namespace Empalign.Coordinator.Storage;

/// <summary>The running summary as rows of run.db, one for each stimulus. They change only in the transaction that changes its results.</summary>
internal sealed class SummaryRows(Database database)
{
    public const string Schema = "CREATE TABLE summaries (stimulus TEXT PRIMARY KEY, sums BLOB NOT NULL);";

    /// <summary>The summary of all the stored results, as the tables count them. It writes nothing.</summary>
    public static RunningSummary Fold(RunPlan plan, ResultRows results)
    {
        var lackSurrogates = results.FailedJobs().Select(plan.AlignmentJobOf).ToHashSet();
        var summary = new RunningSummary(plan.Definition.Analysis.Settings(), []);
        foreach (var (jobs, bytes, _) in results.AllBatches())
        {
            var stimulus = plan.StimulusOf(jobs.First);
            bool IsLeftOut(long job) => lackSurrogates.Contains(job) || FormatOne.IsNowScreenedOut(stimulus, job);
            summary = summary.With(stimulus, jobs.First, ResultCodec.Decode(bytes), IsLeftOut);
        }

        return summary;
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
