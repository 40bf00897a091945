using Empalign.Analysis.Studies;

namespace Empalign.Engine;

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
