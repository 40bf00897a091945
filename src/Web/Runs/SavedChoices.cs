using System.Text.Json;
using Empalign.Analysis.Studies;
using Empalign.Engine.Checking;
using Empalign.Web.Choices;

namespace Empalign.Web.Runs;

/// <summary>What the page keeps beside a run's results: its choices, to resume it, and the commands that repeat it.</summary>
internal static class SavedChoices
{
    private const string ChoicesName = "choices.json";
    private const string ShellName = "command.txt";
    private const string RName = "command.R";

    public static IReadOnlyList<string> CommandNames { get; } = [ShellName, RName];

    public static bool AreIn(string folder) => File.Exists(Path.Join(folder, ChoicesName));

    public static void Write(string folder, IReadOnlyList<Choice> choices, ShownCommands commands)
    {
        File.WriteAllText(Path.Join(folder, ShellName), commands.Shell);
        File.WriteAllText(Path.Join(folder, RName), commands.R);
        File.WriteAllText(Path.Join(folder, ChoicesName), JsonSerializer.Serialize(choices, CheckJson.Options) + "\n");
    }

    /// <summary>Null for a run that the page did not start.</summary>
    public static IReadOnlyList<Choice>? Read(string folder)
    {
        var path = Path.Join(folder, ChoicesName);
        try
        {
            return AreIn(folder) ? JsonSerializer.Deserialize<Choice[]>(File.ReadAllText(path), CheckJson.Options) : null;
        }
        catch (JsonException error)
        {
            throw new RefusalException($"{path} is damaged. The command in {ShellName} still repeats or resumes the run.", error);
        }
    }
}
