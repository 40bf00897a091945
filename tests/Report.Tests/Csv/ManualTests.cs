using System.Text.RegularExpressions;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;

namespace Empalign.Report.Tests.Csv;

/// <summary>Holds the manual to the tables' declarations.</summary>
public partial class ManualTests
{
    private static readonly TableShape Everything = new()
    {
        Settings = [AlignmentSetting.Bayes(8)],
        Sessions = ["post"],
        HasSurrogates = true,
        HasTiming = true,
        HasCovariates = true,
        HasGroups = true,
        HasModel = true,
        WantsCurves = true,
        HasHumanRaters = true,
    };

    private static readonly Dictionary<string, TableShape> WithoutFlag = new()
    {
        ["--surrogates"] = Everything with { HasSurrogates = false },
        ["--timing"] = Everything with { HasTiming = false },
        ["--covariates"] = Everything with { HasCovariates = false },
        ["--stimuli"] = Everything with { HasGroups = false },
        ["--model"] = Everything with { HasModel = false },
        ["--curves"] = Everything with { WantsCurves = false },
    };

    private static readonly string[] Sections =
    [
        .. new[] { "outputs.md", "models.md", "simulation.md" }
            .SelectMany(page => File.ReadAllText(Path.Join(TestData.RepositoryRoot, "docs", page)).ReplaceLineEndings("\n").Split("\n#")),
    ];

    public static TheoryData<string> Tables => [.. TableCatalog.All.Select(table => table.FileName)];

    [Fact]
    public void The_manual_has_a_section_for_each_table_and_for_no_other() =>
        Assert.Equal(TableCatalog.All.Select(table => table.FileName).Order(), Sections.SelectMany(FilesInHeading).Order());

    [Fact]
    public void The_list_of_files_names_each_of_a_studys_tables_with_the_flag_that_it_needs()
    {
        var listed =
            from row in Rows(Sections[0], "File")
            from file in Quoted(row[0])
            where file.EndsWith(".csv", StringComparison.Ordinal)
            select $"{file} {string.Join(' ', Quoted(row[2]))}";
        var declared = TableCatalog.OfStudy.Select(source => source.Table).Select(table =>
            $"{table.FileName} {string.Join(' ', WithoutFlag.Keys.Where(flag => !table.IsWrittenFor(WithoutFlag[flag])))}");

        Assert.Equal(declared.Order(), listed.Order());
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void The_manual_describes_each_column_and_no_other(string file)
    {
        var titles = TableCatalog.All.Single(table => table.FileName == file).ColumnsFor(Everything).Select(column => column.Title);

        var described = ColumnsDescribedFor(file).Select(title => title.Replace("<setting>", "bayes_8").Replace("<ν>", "8").Replace("<session>", "post"));

        Assert.Equal(titles.Order(), described.Order());
    }

    /// <summary>Those in the table's own section, and those that the manual describes once for several tables.</summary>
    private static IEnumerable<string> ColumnsDescribedFor(string file)
    {
        var section = Sections.Single(section => FilesInHeading(section).Contains(file));
        if (section.Contains("These have the columns of `summary.csv` and `comparisons.csv`, with `group` for `stimulus`."))
        {
            return ColumnsDescribedFor(file["mixed_".Length..]).Select(title => title == "stimulus" ? "group" : title);
        }

        var withSession = Sections.SelectMany(other => Rows(other, "Table")).Single(row => row[1].Contains("a column `session`"));
        var ofEveryModelTable = Sections.SelectMany(other => other.Split(['\n', '.'])).Single(sentence => sentence.Contains("Every row of the four tables"));
        return
        [
            .. Rows(section, "Column").SelectMany(row => Quoted(row[0])),
            .. Quoted(withSession[0]).Contains(file) ? ["session"] : Array.Empty<string>(),
            .. file.StartsWith("model_", StringComparison.Ordinal) ? Quoted(ofEveryModelTable) : [],
        ];
    }

    private static IEnumerable<string> FilesInHeading(string section) =>
        section.Split('\n')[0].Split(' ').Where(word => word.EndsWith(".csv", StringComparison.Ordinal));

    /// <summary>The cells of the Markdown tables whose first column has this title.</summary>
    private static IEnumerable<string[]> Rows(string section, string firstTitle) => section.Split("\n\n")
        .Where(paragraph => paragraph.StartsWith($"| {firstTitle} |", StringComparison.Ordinal))
        .SelectMany(table => table.Trim().Split('\n').Skip(2))
        .Select(line => line.Split('|')[1..]);

    private static IEnumerable<string> Quoted(string text) => Code().Matches(text).Select(match => match.Groups[1].Value);

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Code();
}
