using System.Text.RegularExpressions;

namespace Empalign.Analysis.Tests;

/// <summary>The rules of the source tree that the compiler does not hold.</summary>
public partial class LayoutTests
{
    private static readonly string Source = Path.Combine(TestData.RepositoryRoot, "src");

    public static TheoryData<string> Projects => [.. Directory.GetDirectories(Source).Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_two_folders_of_a_project_depend_on_each_other(string project)
    {
        var uses = FilesOf(project)
            .SelectMany(file => FoldersUsedBy(file, project).Select(used => (Folder: file.Split(Path.DirectorySeparatorChar)[1], Used: used, File: file)))
            .Where(use => use.Folder != use.Used)
            .ToList();
        bool Reaches(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && uses.Exists(use => use.Folder == from && Reaches(use.Used, to, seen)));

        var circular = uses.Where(use => Reaches(use.Used, use.Folder, [])).Select(use => $"{use.File} uses {use.Used}").ToList();

        Assert.True(circular.Count == 0, string.Join('\n', circular));
    }

    [Theory]
    [InlineData("Core")]
    [InlineData("Analysis")]
    public void The_mathematics_and_the_analysis_name_no_flag(string project)
    {
        var files = FilesOf(project);

        var naming = files.SelectMany(file => LinesOf(file).Where(line => FlagInString().IsMatch(line)).Select(line => $"{file}: {line.Trim()}")).ToList();

        Assert.NotEmpty(files);
        Assert.True(naming.Count == 0, string.Join('\n', naming));
    }

    // Relative to src.
    private static List<string> FilesOf(string project) =>
    [
        .. Directory.GetFiles(Path.Combine(Source, project), "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Source, path))
            .Where(file => file.Split(Path.DirectorySeparatorChar)[1] is not ("bin" or "obj")),
    ];

    private static IEnumerable<string> LinesOf(string file) => File.ReadLines(Path.Combine(Source, file));

    private static IEnumerable<string> FoldersUsedBy(string file, string project) => LinesOf(file)
        .Select(line => UsingLine().Match(line))
        .Where(match => match.Groups["project"].Value == project)
        .Select(match => match.Groups["folder"].Value);

    [GeneratedRegex(@"^using (static |\w+ = )?Empalign\.(?<project>\w+)\.(?<folder>\w+)")]
    private static partial Regex UsingLine();

    // After a quote, on a line that is not a comment.
    [GeneratedRegex("""^(?!\s*//).*"[^"]*(?<![\w-])--[a-z]""")]
    private static partial Regex FlagInString();
}
