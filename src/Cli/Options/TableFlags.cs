using System.CommandLine;
using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;
using Empalign.Input;
using Empalign.Input.Readers;

namespace Empalign.Cli.Options;

/// <summary>The flags that shape the tables alone.</summary>
internal static class TableFlags
{
    private static readonly Option<string?> Covariates = Flag.Text("--covariates", "FILE", "Perceivers' traits: a perceiver column, then numeric columns.");
    private static readonly Option<string?> Stimuli = Flag.Text("--stimuli", "FILE", "The columns stimulus and group. Turns on the mixed models.");
    private static readonly Option<bool> ExcludeNegative = Flag.Switch("--exclude-negative", "Keep pairs whose unaligned r is negative out of the statistics.");
    private static readonly Option<bool> Curves = Flag.Switch("--curves", "Also write curves.csv, with every aligned curve.");

    public static IReadOnlyList<Option> Switches { get; } = [ExcludeNegative, Curves];

    public static IReadOnlyList<Option> All { get; } = [Covariates, Stimuli, .. Switches];

    /// <summary>The notes, with whatever these flags give in place of what they had.</summary>
    public static RunNotes Apply(ParseResult parsed, Study study, RunNotes notes) => WithFiles(
        notes with
        {
            Tables = notes.Tables with
            {
                ExcludeNegative = Given(parsed, ExcludeNegative) ?? notes.Tables.ExcludeNegative,
                Curves = Given(parsed, Curves) ?? notes.Tables.Curves,
            },
        },
        study,
        parsed.GetValue(Covariates),
        parsed.GetValue(Stimuli),
        InputFlags.Read(parsed));

    public static RunNotes WithFiles(RunNotes notes, Study study, string? covariatesPath, string? stimuliPath, InputOptions options)
    {
        if (covariatesPath is not null)
        {
            var read = CovariateReader.Read(covariatesPath, study, options);
            notes = notes.With(new InputSource("covariates", [read.File], read.Warnings)) with { Tables = notes.Tables with { Covariates = read.Covariates } };
        }

        if (stimuliPath is not null)
        {
            var read = GroupReader.Read(stimuliPath, study, options);
            notes = notes.With(new InputSource("stimuli", [read.File], read.Warnings)) with { Tables = notes.Tables with { Groups = read.Groups } };
        }

        return notes;
    }

    private static bool? Given(ParseResult parsed, Option<bool> flag) => parsed.GetResult(flag) is { Implicit: false } ? parsed.GetValue(flag) : null;
}
