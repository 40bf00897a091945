using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Engine.Checking;
using Empalign.Input;
using Empalign.Input.Readers;

namespace Empalign.Engine;

/// <summary>How a study was understood, and what a run would do with it. After a problem, it holds whatever was known by then.</summary>
public sealed record StudyCheck
{
    internal StudyCheck()
    {
    }

    /// <summary>What stops a run. Each names the place and the cause.</summary>
    public IReadOnlyList<string> Problems { get; internal init; } = [];

    /// <summary>What would cast doubt on its results, the worst first.</summary>
    public IReadOnlyList<string> Warnings => RunMessage.TextsOf(MessageKind.Warning, Messages);

    /// <summary>What a run would do to the data that a paper should report, such as refitting a spline.</summary>
    public IReadOnlyList<string> Notes => RunMessage.TextsOf(MessageKind.Note, Messages);

    /// <summary>The perceivers' ratings in the input.</summary>
    public long PairCount => Unaligned?.PairCount ?? 0;

    /// <summary>Those that would enter the statistics.</summary>
    public long AnalysedPairCount => Unaligned?.AnalysedPairCount ?? 0;

    /// <summary>The rows that exclusions.csv would have, as far as they can be known without aligning.</summary>
    public IReadOnlyList<ExclusionRow> Exclusions { get; internal init; } = [];

    /// <summary>The jobs that a run would have.</summary>
    public long TotalJobs => Plan?.JobCount ?? 0;

    internal IReadOnlyList<RunMessage> Messages { get; init; } = [];

    /// <summary>Those of the problems and warnings that have a place and remedies, as data.</summary>
    internal IReadOnlyList<Finding> Findings { get; init; } = [];

    internal StudyReading? Reading { get; init; }

    /// <summary>Null unless they were written.</summary>
    internal TidyFiles? Tidy { get; init; }

    internal TableOptions? Tables { get; init; }

    internal RunPlan? Plan { get; init; }

    /// <summary>The statistics of the curves as they are.</summary>
    internal StudyStatistics? Unaligned { get; init; }

    /// <summary>With the warnings that the caller has about its own flags, which have no effect.</summary>
    internal StudyCheck WithWarnings(IEnumerable<string> warnings) =>
        this with { Messages = [.. Messages, .. RunMessage.Warnings(warnings.Select(text => new Warning(Severity.Formality, text)))] };
}
