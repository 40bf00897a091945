using Empalign.Analysis.Studies;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Readers;

/// <summary>The flags that may be meant for the covariates or stimuli file, and so can only be judged when all of a command's files have been read.</summary>
/// <param name="options">Those that the command was given.</param>
/// <param name="ratings">The files of ratings that it read.</param>
internal sealed class SharedFlags(InputOptions options, IEnumerable<FileUse> ratings)
{
    private readonly ReadingRules _rules = new(options);
    private readonly List<FileUse> _files = [.. ratings];

    public void Note(FileUse file) => _files.Add(file);

    /// <summary>Warnings about those that no file had a use for.</summary>
    public List<Finding> Unused()
    {
        var unused = _rules.Columns.Where(choice => !CouldApply(choice))
            .Select(choice => new Finding(Phrase.Flag("--columns", choice.Text), "it was not used, because no file of that kind was given.", []))
            .ToList();

        var workbookRoles = _files.Where(file => file.IsWorkbook).Select(file => file.Role).ToHashSet();
        var unjudgedRoles = FileRole.All.Where(role => !FileRole.HoldsRatings(role) || !HasRatings);
        var lacksOwn = unjudgedRoles.Any(role => _rules.Sheet.Own(role) is not null && !workbookRoles.Contains(role));
        if (lacksOwn || (_rules.Sheet.Shared is not null && workbookRoles.Count == 0))
        {
            unused.Add(new(Phrase.Flag("--sheet", options.Sheet!), "it was not used, because no such workbook was given.", []));
        }

        if (options.DecimalMark is { } mark && !_files.Exists(file => file.UsedDecimalFlag))
        {
            unused.Add(new(Phrase.Flag("--decimal", mark), "it was not used, because no number is written with that mark.", []));
        }

        if (options.Match is { } match && _files.TrueForAll(file => FileRole.HoldsRatings(file.Role)))
        {
            unused.Add(new(Phrase.Flag("--match", match), "it was not used, because no covariates or stimuli were given.", []));
        }

        return unused.ConvertAll(finding => finding with { Severity = Severity.Formality });
    }

    /// <summary>If so, <see cref="FlagUse"/> has judged what concerns them alone.</summary>
    private bool HasRatings => _files.Exists(file => FileRole.HoldsRatings(file.Role));

    private bool CouldApply(ColumnChoice choice) =>
        (choice.IsForRatings && HasRatings)
        || _files.Exists(file => FileRole.TraitRoles(file.Role).Contains(choice.Role) && _rules.Choices(file.Role, choice.Role).Contains(choice));
}
