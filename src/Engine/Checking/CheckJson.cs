using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Empalign.Analysis.Studies;
using Empalign.Input;
using Empalign.Input.Readers;
using Empalign.Protocol;

namespace Empalign.Engine.Checking;

/// <summary>A check as JSON, for scripts and for the page. docs/formats.md lists its members.</summary>
internal static class CheckJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        WriteIndented = true,
        NewLine = "\n",
    };

    /// <summary>An object to serialize with <see cref="Options"/>.</summary>
    public static object Of(StudyCheck check)
    {
        var reading = check.Reading;
        List<Stimulus> stimuli = [.. reading?.Study.Stimuli ?? [], .. reading?.Unrated ?? []];
        var responses = stimuli.SelectMany(stimulus => stimulus.Responses).ToList();
        var groups = check.Tables?.Groups?.GroupBy(pair => pair.Value, pair => pair.Key) ?? [];
        var findings = check.Findings.Select(finding => (Finding: finding, Text: finding.ToString())).OrderByDescending(found => found.Text.Length).ToList();

        // A warning that stands for several like ones begins with the first.
        object Describe(string text) => findings.Find(found => text.StartsWith(found.Text, StringComparison.Ordinal)) is ({ } finding, var start)
            ? Problem(text, finding with { Cause = finding.Cause + text[start.Length..] })
            : Problem(text, new Finding("", text, []));
        return new
        {
            Version = ProgramVersion.Current,
            Problems = check.Problems.Select(Describe),
            Warnings = check.Warnings.Select(Describe),
            check.Notes,
            Consensus = reading?.Study.Consensus ?? false,
            Files = reading is null ? [] : Files(reading),
            Stimuli = stimuli.Select(Extents),
            Perceivers = responses.DistinctBy(response => response.Key.Perceiver).Count(),
            Pairs = responses.Count,
            PerceiverSamples = responses.Sum(response => (long)response.Ratings.Count),
            AnalysedPairs = check.AnalysedPairCount,
            Covariates = (check.Tables?.Covariates ?? []).Select(Covariate),
            Groups = groups.OrderBy(group => group.Key, NameOrder.Instance).Select(Group),
            Exclusions = check.Exclusions.Select(row => new { row.Perceiver, row.Stimulus, row.Session, row.Status, row.Reason, row.Coverage }),
            Settings = check.Plan?.Definition.Analysis.Settings().Length ?? 0,
            Jobs = check.TotalJobs,
            Unused = reading?.Unused ?? [],
            Categories = (check.Tables?.PerceiverCategories ?? []).Select(Category),
            StimulusCovariates = (check.Tables?.StimulusCovariates ?? []).Select(StimulusCovariate),
            StimulusCategories = (check.Tables?.StimulusCategories ?? []).Select(Category),
            check.Tidy,
        };
    }

    private static object Problem(string text, Finding finding) => new
    {
        Text = text,
        finding.Place,
        finding.MorePlaces,
        finding.OtherPlaces,
        finding.Cause,
        Remedies = finding.Remedies.Select(remedy => new { remedy.Description, remedy.Arguments, remedy.Outcome, Flags = remedy.Flags.Select(Flag) }),
    };

    private static object Flag(FlagChange change) => new { Name = $"--{change.Name}", change.Value, Template = change.IsTemplate };

    private static IEnumerable<object> Files(StudyReading reading) => reading.Tables.Select(table => new
    {
        table.Role,
        table.Path,
        table.Format,
        Layout = table.Shape,
        table.Sources,
        Held = reading.Held.Contains(table.Role),
    });

    private static object Extents(Stimulus stimulus) => new
    {
        stimulus.Name,
        Target = stimulus.Target.Count == 0 ? null : new CurveExtents([stimulus.Target]),
        Perceivers = new CurveExtents([.. stimulus.Responses.Select(response => response.Ratings)]),
    };

    private static object Covariate(Covariate covariate) =>
        new { covariate.Name, Perceivers = covariate.ByPerceiver.Count, Values = Extent.Of(covariate.ByPerceiver.Values) };

    private static object StimulusCovariate(Covariate covariate) =>
        new { covariate.Name, Stimuli = covariate.ByPerceiver.Count, Values = Extent.Of(covariate.ByPerceiver.Values) };

    private static object Category(TraitColumn category) =>
        new { category.Name, Levels = category.CountByLevel().Select(level => new { Name = level.Key, Count = level.Value }) };

    private static object Group(IGrouping<string, string> group) => new { Name = group.Key, Stimuli = group.Order(NameOrder.Instance).ToList() };
}
