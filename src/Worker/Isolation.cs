using System.Diagnostics;
using Empalign.Analysis.Planning;
using Empalign.Protocol;

namespace Empalign.Worker;

/// <summary>
/// Computes a suspect batch in a child process. If the batch kills the child, the worker lives to say so.
/// That is how a deadly job is told from bad luck: the loss of a worker itself is never held against a job.
/// </summary>
/// <param name="program">The program to start, which must call <see cref="Serve"/>.</param>
/// <param name="arguments">Its arguments.</param>
internal sealed class Isolation(string program, IReadOnlyList<string> arguments)
{
    /// <summary>The child's side: one request in, one answer out.</summary>
    public static void Serve(Stream input, Stream output)
    {
        var request = (Compute)MessageCodec.Decode(ReadAll(input));
        var answer = ComputeThreads.Answer((batch, cancellation) => ComputeThreads.Run(new JobRunner(), batch, cancellation), request, default);
        output.Write(MessageCodec.Encode(answer).Span);
    }

    public Message Run(Compute request, CancellationToken cancellation)
    {
        using var child = new Process();
        child.StartInfo = new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        child.Start();
        using var stop = cancellation.Register(child.Kill);
        var complaint = child.StandardError.ReadToEndAsync(CancellationToken.None);
        try
        {
            using var input = child.StandardInput.BaseStream;
            input.Write(MessageCodec.Encode(request).Span);
        }
        catch (IOException)
        {
            // The child died before it had read the batch; its exit code says how.
        }

        var answer = ReadAll(child.StandardOutput.BaseStream);
        child.WaitForExit();
        if (child.ExitCode == 0)
        {
            return MessageCodec.Decode(answer);
        }

        var firstLine = complaint.Result.Split('\n')[0];
        return new ComputeFailed(request.Batch.Jobs, $"It killed the process that computed it (exit code {child.ExitCode}). {firstLine}".Trim());
    }

    private static byte[] ReadAll(Stream stream)
    {
        using var all = new MemoryStream();
        stream.CopyTo(all);
        return all.ToArray();
    }
}
