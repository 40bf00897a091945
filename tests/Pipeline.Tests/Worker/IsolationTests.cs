using System.IO.Pipes;
using System.Text;
using Empalign.Analysis.Planning;
using Empalign.Protocol;
using Empalign.Worker;

namespace Empalign.Pipeline.Tests.Worker;

public sealed class IsolationTests : IDisposable
{
    private static readonly JobRange Jobs = new(3, 20);

    private readonly SmallRun _run = new();

    private Compute Request => new(_run.Plan.BatchOf(Jobs), true, Eventually.Limit);

    public void Dispose() => _run.Dispose();

    private static Isolation Script(string script)
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs a POSIX shell.");
        return new Isolation("sh", ["-c", script, Isolation.Greeting]);
    }

    private byte[] Serve(Computation computation, bool workerDies)
    {
        using var worker = new AnonymousPipeServerStream(PipeDirection.Out);
        using var input = new AnonymousPipeClientStream(PipeDirection.In, worker.ClientSafePipeHandle);
        using var output = new MemoryStream();
        var bytes = MessageCodec.Encode(Request).ToArray();
        worker.Write([.. BitConverter.GetBytes(bytes.Length), .. bytes]);
        if (workerDies)
        {
            worker.Close();
        }

        Isolation.Serve(input, output, computation);
        worker.Close();
        var greeting = Encoding.UTF8.GetBytes(Isolation.Greeting + "\n");
        Assert.Equal(greeting, output.ToArray()[..greeting.Length]);
        return output.ToArray()[greeting.Length..];
    }

    [Fact]
    public void The_child_greets_and_then_answers_as_a_thread_would() =>
        Assert.Equal(_run.Compute(Jobs).Results, Assert.IsType<Computed>(MessageCodec.Decode(Serve(Computations.OfJobs(), workerDies: false))).Results);

    [Fact]
    public void A_child_that_hangs_gives_up_when_its_worker_has_gone()
    {
        var never = new TaskCompletionSource<Message>();
        Assert.Empty(Serve((_, _) => never.Task.Result, workerDies: true));
        never.SetResult(new Heartbeat());
    }

    [SkippableFact]
    public void A_child_that_is_killed_is_a_failure_with_a_reason()
    {
        var answer = Script("echo $0; echo Out of memory. >&2; kill -9 $$").Run(Request, default);
        Assert.Equal(new ComputeFailed(Jobs, "It killed the process that computed it (exit code 137). Out of memory."), answer);
    }

    [SkippableFact]
    public void A_child_that_outlasts_its_limit_has_hung()
    {
        var answer = Script("echo $0; exec sleep 600").Run(Request with { Limit = TimeSpan.FromMilliseconds(1) }, default);
        Assert.Equal(FailureCause.Hang, Assert.IsType<ComputeFailed>(answer).Cause);
    }

    [SkippableTheory]
    [InlineData("", "no-such-program")]
    [InlineData("echo The application does not exist. >&2; exit 1", "The application does not exist.")]
    [InlineData("echo empalign 9.9.9; exec sleep 600", "is now 'empalign 9.9.9'")]
    public void A_child_that_is_missing_broken_or_of_another_version_is_no_fault_of_the_batch(string script, string reason)
    {
        var isolation = script == "" ? new Isolation(_run.Folder["no-such-program"], []) : Script(script);

        var failed = Assert.IsType<ComputeFailed>(isolation.Run(Request, default));

        Assert.Equal(FailureCause.NoChild, failed.Cause);
        Assert.Contains(reason, failed.Reason);
    }
}
