using Empalign.Analysis.Studies;

namespace Empalign.Web.Choices;

/// <summary>The page's run as text to paste into a terminal, and into R. Each first goes to the working folder, where the paths start.</summary>
internal sealed record ShownCommands(string Shell, string R)
{
    public static ShownCommands Of(StudyCommand command, IReadOnlyList<Choice> choices, string output)
    {
        // Both cmd.exe and PowerShell know pushd, and cmd.exe's cd would not change the drive.
        var enter = OperatingSystem.IsWindows() ? "pushd" : "cd";
        var folder = Environment.CurrentDirectory;
        return new ShownCommands(
            $"{enter} {Phrase.Shell(folder)}\n{command.ShellLine(choices, output)}\n",
            $"setwd({RCall.Text(folder)})\n{RCall.Of(command, choices, output)}\n");
    }
}
