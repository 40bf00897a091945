using Empalign.Analysis.Planning;
using Empalign.Protocol;
using Empalign.Worker;

namespace Empalign.Pipeline.Tests.Worker;

public sealed class IsolationTests : IDisposable
{
    private static readonly JobRange Jobs = new(3, 20);

    private readonly SmallRun _run = new();

    public void Dispose() => _run.Dispose();

    [Fact]
    public void The_child_answers_as_a_thread_would()
    {
        using var output = new MemoryStream();
        Isolation.Serve(new MemoryStream(MessageCodec.Encode(new Compute(_run.Plan.BatchOf(Jobs), true)).ToArray()), output);
        Assert.Equal(_run.Compute(Jobs).Results, Assert.IsType<Computed>(MessageCodec.Decode(output.ToArray())).Results);
    }

    [SkippableFact]
    public void A_child_that_is_killed_is_a_failure_with_a_reason()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs a POSIX shell.");
        var answer = new Isolation("sh", ["-c", "echo Out of memory. >&2; kill -9 $$"]).Run(new Compute(_run.Plan.BatchOf(Jobs), true), default);
        Assert.Equal(new ComputeFailed(Jobs, "It killed the process that computed it (exit code 137). Out of memory."), answer);
    }
}
