using System.Collections.Concurrent;
using Empalign.Engine;

namespace Empalign.Web.Runs;

/// <summary>A run that this process started. It belongs to no request, and so outlives the tab.</summary>
internal sealed class LiveRun : IProgress<RunStatus>, IProgress<RunMessage>, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<RunMessage> _messages = [];
    private volatile RunStatus? _status;

    public LiveRun(StudyRequest study, RunOptions options)
    {
        Folder = options.Folder;
        Ended = RunAsync(study, options with { Progress = this, Messages = this });
    }

    public string Folder { get; }

    /// <summary>Never fails: its result is what went wrong, if anything did.</summary>
    public Task<string?> Ended { get; }

    public bool IsStopping => _stop.IsCancellationRequested;

    /// <summary>Null while the input is being read.</summary>
    public RunStatus? Status => _status;

    /// <summary>Those so far. The ones about the folder, such as that a file was moved aside, are in no report.</summary>
    public IReadOnlyList<string> Warnings => RunMessage.TextsOf(MessageKind.Warning, _messages);

    public void Report(RunStatus value) => _status = value;

    public void Report(RunMessage value) => _messages.Enqueue(value);

    public void Stop() => _stop.Cancel();

    public void Dispose() => _stop.Dispose();

    private async Task<string?> RunAsync(StudyRequest study, RunOptions options)
    {
        try
        {
            var result = await StudyEngine.RunAsync(study, options, _stop.Token);
            result.ClosingMessages.ToList().ForEach(Report);
            return result.WhyEmpty;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
        catch (Exception error)
        {
            return Failure.Explain(error);
        }
    }
}
