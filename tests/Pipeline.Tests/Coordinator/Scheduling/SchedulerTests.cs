using Empalign.Analysis.Planning;
using Empalign.Coordinator.Scheduling;
using Empalign.Coordinator.Storage;
using static Empalign.Coordinator.Scheduling.SchedulerCommand;
using static Empalign.Coordinator.Scheduling.SchedulerEvent;

namespace Empalign.Pipeline.Tests.Coordinator.Scheduling;

public class SchedulerTests
{
    private static readonly JobRange First = new(0, 10);

    private Scheduler _scheduler;

    private void Begin(long jobs, bool suspectFirst = false, params long[] failedBefore)
    {
        _scheduler = new Scheduler(range => range with { Count = Math.Min(10, range.Count) }, _ => TimeSpan.Zero, TimeSpan.FromSeconds(30));
        On(new SchedulerEvent.StageOpened(new Backlog(jobs == 0 ? [] : [new JobRange(0, jobs)], failedBefore, suspectFirst)));
    }

    private static Dispatch Sent(int worker, JobRange jobs, bool isolated, int seconds = 30) => new(worker, jobs, isolated, TimeSpan.FromSeconds(seconds));

    private List<SchedulerCommand> On(SchedulerEvent happened, int seconds = 0) => _scheduler.Handle(happened, TimeSpan.FromSeconds(seconds));

    [Fact]
    public void A_worker_holds_more_batches_than_threads_and_each_answer_pulls_another()
    {
        Begin(1000);
        Assert.Equal(5, On(new WorkerJoined(1, Threads: 2)).Count);
        Assert.Equal([new StoreResults(), Sent(1, new JobRange(50, 10), false)], On(new BatchComputed(1, First)));
    }

    [Fact]
    public void The_last_batch_goes_to_one_more_worker_and_the_slower_copy_is_ignored()
    {
        Begin(10);
        On(new WorkerJoined(1, 1));
        Assert.Equal([Sent(2, First, false)], On(new WorkerJoined(2, 1)));
        Assert.Empty(On(new WorkerJoined(3, 1)));
        Assert.Equal([new StoreResults()], On(new BatchComputed(2, First)));
        Assert.Empty(On(new BatchComputed(1, First)));
        Assert.False(_scheduler.Finished);
        On(new Committed(1));
        Assert.True(_scheduler.Finished);
    }

    [Fact]
    public void A_lease_that_runs_out_goes_to_another_worker_and_a_stuck_worker_is_dismissed()
    {
        Begin(1000);
        On(new WorkerJoined(1, 1));
        Assert.Empty(On(new TimePassed(), 29));
        Assert.Equal(3, On(new TimePassed(), 30).OfType<ReportOverdue>().Count());
        Assert.Contains(Sent(2, First, false), On(new WorkerJoined(2, 1), 100));
        Assert.Equal([new Dismiss(1)], On(new TimePassed(), 120));
        Assert.Equal(3, _scheduler.Retries);
    }

    [Fact]
    public void A_late_answer_from_the_only_worker_still_counts()
    {
        Begin(10);
        On(new WorkerJoined(1, 1, CanRejoin: false));
        Assert.Equal([new ReportOverdue(1, First)], On(new TimePassed(), 100_000));
        Assert.Equal([new StoreResults()], On(new BatchComputed(1, First), 100_001));
    }

    [Fact]
    public void A_slow_disk_holds_back_dispatch()
    {
        Begin(1_000_000);
        var held = new Queue<Dispatch>(On(new WorkerJoined(1, 1)).OfType<Dispatch>());
        var answered = 0;
        for (; held.TryDequeue(out var next); answered++)
        {
            On(new BatchComputed(1, next.Jobs)).OfType<Dispatch>().ToList().ForEach(held.Enqueue);
        }

        Assert.Equal(Scheduler.MostUncommitted + 2, answered);
        Assert.Equal(3, On(new Committed(answered)).Count);
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void A_batch_is_isolated_after_two_workers_vanish_with_it_but_never_failed(bool resigned, bool isolated)
    {
        Begin(10);
        for (var worker = 1; worker <= 50; worker++)
        {
            Assert.Equal([Sent(worker, First, isolated && worker > 2)], On(new WorkerJoined(worker, 1)));
            Assert.Empty(On(new WorkerLeft(worker, resigned)));
        }
    }

    [Fact]
    public void A_job_that_fails_on_one_worker_waits_for_the_others()
    {
        Begin(1);
        var job = new JobRange(0, 1);
        On(new WorkerJoined(1, 1));
        On(new WorkerJoined(2, 1));
        Assert.Empty(On(new BatchFailed(1, job)));
        Assert.Equal([new StoreResults()], On(new BatchComputed(2, job)));
    }

    [Fact]
    public void A_job_is_not_failed_by_three_workers_while_a_fourth_has_not_tried_it()
    {
        Begin(1);
        var job = new JobRange(0, 1);
        Array.ForEach([1, 2, 3, 4], worker => On(new WorkerJoined(worker, 1)));

        var commands = Enumerable.Range(1, 3).SelectMany(worker => On(new BatchFailed(worker, job))).ToList();

        Assert.Equal([3, 4], commands.Select(command => Assert.IsType<Dispatch>(command).Worker));
        Assert.Equal([new StoreFailure()], On(new BatchFailed(4, job)));
    }

    [Fact]
    public void A_worker_that_fails_what_another_can_do_is_benched_for_longer_each_time()
    {
        Begin(1000);
        var bad = On(new WorkerJoined(1, 1)).Cast<Dispatch>().ToList();
        var good = new Queue<Dispatch>(On(new WorkerJoined(2, 1)).Cast<Dispatch>());
        var sentAfterFailures = bad.SelectMany(sent => On(new BatchFailed(1, sent.Jobs))).Cast<Dispatch>().ToList();
        Assert.Equal(2, sentAfterFailures.Count);

        List<SchedulerCommand> commands = [];
        for (var answers = 0; answers < 6; answers++)
        {
            commands = On(new BatchComputed(2, good.Dequeue().Jobs));
            commands.OfType<Dispatch>().Where(sent => sent.Worker == 2).ToList().ForEach(good.Enqueue);
        }

        Assert.Contains(new ReportBenched(1, TimeSpan.FromMinutes(1)), commands);
        Assert.Empty(On(new BatchFailed(1, sentAfterFailures[0].Jobs), 1));
        Assert.Equal([new ReportBenched(1, TimeSpan.FromMinutes(2))], On(new BatchFailed(1, sentAfterFailures[1].Jobs), 60));
    }

    [Theory]
    [InlineData(false, false, true)]
    [InlineData(true, false, false)]
    [InlineData(false, true, false)]
    public void A_worker_that_thrice_runs_out_of_memory_is_sent_away_unless_it_has_done_a_batch_or_the_jobs_failed_before(
        bool hasDoneOne, bool areRetries, bool isSentAway)
    {
        Begin(1000, false, areRetries ? [2000, 2001, 2002] : []);
        var held = On(new WorkerJoined(1, Threads: 2)).Cast<Dispatch>().ToList();
        On(hasDoneOne ? new BatchComputed(1, held[^1].Jobs) : new TimePassed());

        var answers = held[..3].ConvertAll(sent => On(new BatchFailed(1, sent.Jobs, OutOfMemory: true)));

        Assert.Equal([false, false, isSentAway], answers.Select(commands => commands.Contains(new SendAway(1))));
    }

    [Fact]
    public void A_batch_goes_to_a_worker_that_has_a_child_process_or_else_runs_without_one()
    {
        Begin(0, false, 5);
        var job = new JobRange(5, 1);
        On(new WorkerJoined(1, 1));
        On(new WorkerJoined(2, 1));

        Assert.Empty(On(new IsolationFailed(1, job)));
        Assert.Equal([Sent(1, job, false), Sent(2, job, false)], On(new IsolationFailed(2, job)));
    }

    [Fact]
    public void A_job_that_hangs_is_isolated_gets_more_time_and_then_fails()
    {
        Begin(1);
        var hung = new BatchFailed(1, new JobRange(0, 1), Hung: true);
        On(new WorkerJoined(1, 1));

        Assert.Equal([Sent(1, hung.Jobs, true, 60)], On(hung, 30));
        Assert.Equal([Sent(1, hung.Jobs, true, 120)], On(hung, 90));
        Assert.DoesNotContain(new Dismiss(1), On(new TimePassed(), 210));
        Assert.Equal([new StoreFailure()], On(hung, 210));
    }

    [Fact]
    public void Earlier_failures_and_the_first_batches_after_repeated_crashes_run_in_isolation()
    {
        Begin(100, suspectFirst: true, 500);
        Assert.Equal([Sent(1, new JobRange(500, 1), true), Sent(1, First, true), Sent(1, new JobRange(10, 10), true)], On(new WorkerJoined(1, 1)));
        Assert.Contains(Sent(1, new JobRange(20, 10), false), On(new BatchComputed(1, First)));
    }
}
