using System.CommandLine;
using Empalign.Engine;

namespace Empalign.Cli.Options;

/// <summary>All the flags that make up a study's request.</summary>
internal static class StudyFlags
{
    private const string Consensus = "consensus";

    /// <summary>All but those that name the ratings.</summary>
    public static IReadOnlyList<Option> Others { get; } = [.. AnalysisFlags.All, .. TableFlags.All, .. InputFlags.ForRatings];

    public static StudyRequest Read(ParseResult parsed, Option<string?> perceiversFlag)
    {
        var targets = parsed.GetValue(InputFlags.Targets)!;
        return new StudyRequest
        {
            Targets = targets == Consensus ? RatingSource.Consensus : RatingSource.FromPath(targets),
            Perceivers = parsed.GetValue(perceiversFlag) is { } perceivers ? RatingSource.FromPath(perceivers) : null,
            Reading = InputFlags.Read(parsed),
            Analysis = AnalysisFlags.Read(parsed),
            Tables = TableFlags.Read(parsed),
        };
    }
}
