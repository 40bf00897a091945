using System.CommandLine;
using Empalign.Analysis.Studies;
using Empalign.Engine;
using Empalign.Web.Choices;

namespace Empalign.Cli.Options;

/// <summary>Lends a study's flags to the page, which therefore offers each new one without being told.</summary>
internal static class PageFlags
{
    private static readonly Command Study = CreateCommand();

    public static StudyCommand Lend(Func<string, RunOptions> optionsFor) => new([.. Study.Options.Select(Describe)], Parse, optionsFor);

    private static Command CreateCommand()
    {
        var command = new Command("run") { InputFlags.Targets, InputFlags.OptionalPerceivers };
        foreach (var flag in StudyFlags.AllButRatingsPaths)
        {
            command.Options.Add(flag);
        }

        return command;
    }

    private static PageFlag Describe(Option flag) => new(
        flag.Name,
        Takes: flag.ValueType == typeof(bool) ? null : flag.HelpName ?? "VALUE",
        flag.Description ?? "",
        Adds: flag.ValueType == typeof(string[]));

    private static ParsedStudy Parse(string[] arguments)
    {
        var parsed = Study.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            throw new RefusalException(string.Join('\n', parsed.Errors.Select(error => error.Message).Distinct()));
        }

        var study = StudyFlags.Read(parsed, InputFlags.OptionalPerceivers);
        return new ParsedStudy(study, [.. AnalysisFlags.WithoutEffect(parsed, study.Analysis)]);
    }
}
