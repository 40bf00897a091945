using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Empalign.Protocol;

namespace Empalign.Worker;

/// <summary>
/// Computes a suspect batch in a child process. If the batch kills the child or hangs, the worker lives to say so.
/// That is how a deadly job is told from bad luck: the loss of a worker itself is never held against a job.
/// Nor is anything that happens before the child has greeted the worker with the right version.
/// </summary>
/// <param name="program">The program to start, which must call <see cref="Serve"/>.</param>
internal sealed class Isolation(string program, IReadOnlyList<string> arguments)
{
    private const int LongestGreeting = 200;
    private static readonly TimeSpan LongestStart = TimeSpan.FromMinutes(1);

    /// <summary>The child's first line.</summary>
    public static string Greeting { get; } = $"empalign {ProgramVersion.Current}";

    /// <summary>The child's side: a greeting out, one request in, one answer out. It gives up when the worker has gone.</summary>
    public static void Serve(Stream input, Stream output, Computation computation)
    {
        output.Write(Encoding.UTF8.GetBytes($"{Greeting}\n"));
        output.Flush();
        using var reader = new BinaryReader(input, Encoding.UTF8, leaveOpen: true);
        var request = (Compute)MessageCodec.Decode(reader.ReadBytes(reader.ReadInt32()));

        var answer = TimeLimit.OnOwnThread(() => computation.Answer(request, CancellationToken.None));
        var hangUp = TimeLimit.OnOwnThread(input.ReadByte);
        if (Task.WaitAny(answer, hangUp) == 0)
        {
            output.Write(MessageCodec.Encode(answer.Result).Span);
        }
    }

    public Message Run(Compute request, CancellationToken cancellation)
    {
        using var child = new Process();
        child.StartInfo = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            child.Start();
        }
        catch (Win32Exception error)
        {
            return NoChild(request, error.Message);
        }

        try
        {
            using var stop = cancellation.Register(child.Kill);
            return Converse(child, request);
        }
        finally
        {
            child.Kill();
        }
    }

    private static ComputeFailed NoChild(Compute request, string why) => new(request.Batch.Jobs, why, FailureCause.NoChild);

    private Message Converse(Process child, Compute request)
    {
        var complaint = TimeLimit.OnOwnThread(() => child.StandardError.ReadToEnd().Split('\n')[0].Trim());
        string Complaint() => complaint.EndsWithin(LongestStart) ? complaint.Result : "";

        var greeting = TimeLimit.OnOwnThread(() => ReadLine(child.StandardOutput.BaseStream));
        var heard = greeting.EndsWithin(LongestStart) ? greeting.Result : "";
        if (heard != Greeting)
        {
            child.Kill();
            return NoChild(request, heard == "" ? $"{program} did not answer. {Complaint()}".Trim() : $"{program} is now '{heard}', not '{Greeting}'.");
        }

        var reply = TimeLimit.OnOwnThread(() => Exchange(child, request));
        if (!reply.EndsWithin(request.Limit))
        {
            return TimeLimit.Outlasted(request);
        }

        if (child.ExitCode != 0)
        {
            return new ComputeFailed(request.Batch.Jobs, $"It killed the process that computed it (exit code {child.ExitCode}). {Complaint()}".Trim());
        }

        var answer = MessageCodec.Decode(reply.Result);
        return answer is ComputeFailed { Cause: FailureCause.BrokenWorker } broken ? NoChild(request, broken.Reason) : answer;
    }

    // The child's input stays open, which is how it knows that the worker lives.
    private static byte[] Exchange(Process child, Compute request)
    {
        try
        {
            var bytes = MessageCodec.Encode(request).Span;
            using var writer = new BinaryWriter(child.StandardInput.BaseStream, Encoding.UTF8, leaveOpen: true);
            writer.Write(bytes.Length);
            writer.Write(bytes);
        }
        catch (IOException)
        {
            // The child died before it had read the batch; its exit code says how.
        }

        using var reply = new MemoryStream();
        child.StandardOutput.BaseStream.CopyTo(reply);
        child.WaitForExit();
        return reply.ToArray();
    }

    // A byte at a time, since what follows the line is not text.
    private static string ReadLine(Stream stream)
    {
        List<byte> line = [];
        while (line.Count < LongestGreeting && stream.ReadByte() is >= 0 and not '\n' and var next)
        {
            line.Add((byte)next);
        }

        return Encoding.UTF8.GetString([.. line]);
    }
}

/// <summary>Gives up on a batch that outlasts its limit.</summary>
internal static class TimeLimit
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(250);

    /// <summary>
    /// Computes each batch on a thread of its own. A thread cannot be stopped safely, so one that hangs is left behind with its workspace,
    /// and the next batch gets a new computation.
    /// </summary>
    public static Computation Around(Func<Computation> create)
    {
        var current = create();
        return (request, cancellation) =>
        {
            using var unwanted = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            var (computation, token) = (current, unwanted.Token);
            var answer = OnOwnThread(() => computation.Answer(request, token));
            if (answer.EndsWithin(request.Limit))
            {
                return answer.Result;
            }

            unwanted.Cancel();
            current = create();
            return Outlasted(request);
        };
    }

    public static ComputeFailed Outlasted(Compute request) =>
        new(request.Batch.Jobs, $"It did not finish within {request.Limit.TotalSeconds:F0} s.", FailureCause.Hang);

    /// <summary>Runs what blocks, away from the thread pool.</summary>
    public static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Waits in slices and counts them, so that the time for which the process was suspended is held against no job.</summary>
    public static bool EndsWithin(this Task task, TimeSpan limit)
    {
        for (var waited = TimeSpan.Zero; waited < limit; waited += Slice)
        {
            if (Task.WaitAny([task], Slice) == 0)
            {
                return true;
            }
        }

        return false;
    }
}
