using Empalign.Analysis.Studies;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Readers;

/// <summary>The flags that may be meant for the covariates or stimuli file, and so can only be judged when all of a run's files are known.</summary>
internal static class TraitFlags
{
    /// <summary>Warnings about those that no file has a use for.</summary>
    /// <param name="options">The input flags.</param>
    /// <param name="files">All that were read: ratings, covariates and stimuli.</param>
    public static List<Finding> Unused(InputOptions options, IReadOnlyList<InputFile> files)
    {
        var rules = new ReadingRules(options);
        var unused = new List<Finding>();
        foreach (var choice in rules.Columns.Where(choice => !choice.IsForRatings))
        {
            var role = choice.FileRole ?? FileRole.Stimuli;
            if (role is FileRole.Targets or FileRole.Perceivers || !files.Any(file => file.Role == role))
            {
                unused.Add(new(Phrase.Flag("--columns", choice.Text), "it was not used, because no file of that kind was given.", []));
            }
        }

        var workbookRoles = options.Sheet is null ? [] : files.Where(file => IsWorkbook(file.Path)).Select(file => file.Role).ToHashSet();
        var lacksOwn = new[] { FileRole.Covariates, FileRole.Stimuli }.Any(role => rules.OwnSheet(role) is not null && !workbookRoles.Contains(role));
        if (lacksOwn || (rules.SharedSheet is not null && workbookRoles.Count == 0))
        {
            unused.Add(new(Phrase.Flag("--sheet", options.Sheet!), "it was not used, because no such workbook was given.", []));
        }

        return unused;
    }

    /// <summary>A pipe cannot be looked at again, and gets the benefit of the doubt.</summary>
    private static bool IsWorkbook(string path) => !FileBytes.CanBeReadAgain(path) || Workbook.IsWorkbook(new FileBytes(path));
}
