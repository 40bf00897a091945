using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;

namespace Empalign.Engine;

/// <summary>What came of a run whose tables and report are written.</summary>
public sealed record RunResult
{
    internal RunResult()
    {
    }

    /// <summary>Where they are. <c>StoredRun.Open</c> gives the tables as rows.</summary>
    public string Folder { get; internal init; } = "";

    /// <summary>The jobs in all.</summary>
    public long TotalJobs { get; internal init; }

    /// <summary>The jobs that failed. Running again retries them.</summary>
    public long FailedJobs { get; internal init; }

    /// <summary>The perceivers' ratings in the input.</summary>
    public long PairCount => Study?.PairCount ?? 0;

    /// <summary>Those that enter the statistics. When there is none, a warning says why.</summary>
    public long AnalysedPairCount => Study?.AnalysedPairCount ?? 0;

    /// <summary>Whatever casts doubt on the results, from reading to statistics, the worst first. It may hold users' text, unescaped.</summary>
    public IReadOnlyList<string> Warnings =>
        [.. RunMessage.TextsOf(MessageKind.Warning, [.. OpeningMessages, .. ClosingMessages]), .. WhyEmpty is null ? [] : new[] { WhyEmpty }];

    /// <summary>What was done to the data that a paper should report, such as refitting a spline.</summary>
    public IReadOnlyList<string> Notes => RunMessage.TextsOf(MessageKind.Note, [.. OpeningMessages, .. ClosingMessages]);

    /// <summary>How many of the first warnings say that a number or a conclusion may be wrong.</summary>
    internal int GraveWarningCount =>
        OpeningMessages.Concat(ClosingMessages).Count(message => message is { Kind: MessageKind.Warning, Severity: Severity.Distortion });

    /// <summary>Those of the input and the plan, which a run tells before it aligns.</summary>
    internal IReadOnlyList<RunMessage> OpeningMessages { get; init; } = [];

    /// <summary>What only the results could show.</summary>
    internal IReadOnlyList<RunMessage> ClosingMessages { get; init; } = [];

    /// <summary>Why no pair was analysed, if none was. It is the last of the warnings.</summary>
    internal string? WhyEmpty { get; init; }

    /// <summary>Null for a simulation.</summary>
    internal StudyStatistics? Study { get; init; }

    /// <summary>Null for a study.</summary>
    internal SimulationStatistics? Simulation { get; init; }
}

/// <summary>What a message is for.</summary>
public enum MessageKind
{
    /// <summary>What is happening, such as that a run resumes.</summary>
    News,

    /// <summary>Something that was done to the data, which a paper should report.</summary>
    Note,

    /// <summary>A doubt about the results.</summary>
    Warning,
}

/// <summary>A sentence or two for the user.</summary>
/// <param name="Kind">What it is for.</param>
/// <param name="Text">It may hold users' text, unescaped.</param>
public sealed record RunMessage(MessageKind Kind, string Text)
{
    internal Severity Severity { get; init; }

    /// <summary>The worst first, with the like ones merged.</summary>
    internal static IEnumerable<RunMessage> Warnings(IEnumerable<Warning> warnings) =>
        Analysis.Studies.Warning.Arranged(warnings).Select(warning => Warning(warning.Text) with { Severity = warning.Severity });

    internal static RunMessage Warning(string text) => new(MessageKind.Warning, text);

    internal static RunMessage Note(string text) => new(MessageKind.Note, text);

    internal static IReadOnlyList<string> TextsOf(MessageKind kind, IEnumerable<RunMessage> messages) =>
        [.. messages.Where(message => message.Kind == kind).OrderBy(message => message.Severity).Select(message => message.Text)];
}
