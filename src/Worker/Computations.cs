using Empalign.Analysis.Planning;
using Empalign.Protocol;

namespace Empalign.Worker;

/// <summary>Answers one <see cref="Compute"/> with <see cref="Computed"/> or <see cref="ComputeFailed"/>, or throws. It serves one thread at a time.</summary>
internal delegate Message Computation(Compute request, CancellationToken cancellation);

internal static class Computations
{
    /// <summary>The real one, with a workspace of its own.</summary>
    public static Computation OfJobs()
    {
        JobRunner? runner = null;
        return (request, cancellation) => new Computed(request.Batch.Jobs, ResultCodec.Encode((runner ??= new JobRunner()).Run(request.Batch, cancellation)));
    }

    /// <summary>Runs a computation, turning whatever it throws into an answer.</summary>
    public static Message Answer(this Computation computation, Compute request, CancellationToken cancellation)
    {
        try
        {
            return computation(request, cancellation);
        }
        catch (Exception error)
        {
            return new ComputeFailed(request.Batch.Jobs, $"{error.GetType().Name}: {error.Message.Trim()}", CauseOf(error));
        }
    }

    private static FailureCause CauseOf(Exception error) => error switch
    {
        OutOfMemoryException or TypeInitializationException { InnerException: OutOfMemoryException } => FailureCause.Memory,

        // A job reads no file. These come of a program whose files were removed, replaced or damaged while it ran.
        IOException or BadImageFormatException or TypeLoadException or TypeInitializationException or MissingMemberException => FailureCause.BrokenWorker,
        _ => FailureCause.Error,
    };
}
