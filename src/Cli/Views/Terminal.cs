using System.Globalization;
using Empalign.Engine;
using Spectre.Console;

namespace Empalign.Cli.Views;

/// <summary>The two streams. Results go to standard output, and the rest to standard error. Users' text never acts on the terminal.</summary>
internal static class Terminal
{
    private const int UnlimitedWidth = 400;

    /// <summary>On Windows, a pipe or a file would otherwise get the console's code page, which garbles names.</summary>
    public static void UseUtf8WhereRedirected()
    {
        if (Console.IsOutputRedirected)
        {
            Console.SetOut(new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true });
        }

        if (Console.IsErrorRedirected)
        {
            Console.SetError(new StreamWriter(Console.OpenStandardError()) { AutoFlush = true });
        }
    }

    public static void Print(string line) => Console.Out.WriteLine(Plain(line));

    public static void Note(string line) => Console.Error.WriteLine(Plain(line));

    public static void Messages(IEnumerable<RunMessage> messages) => messages.Select(Line).ToList().ForEach(Console.Error.WriteLine);

    public static void Warnings(IEnumerable<string> warnings) => Messages(warnings.Select(RunMessage.Warning));

    public static void Errors(IEnumerable<string> errors) => errors.Select(error => Labelled("error: ", error)).ToList().ForEach(Console.Error.WriteLine);

    public static string Line(RunMessage message) => message.Kind switch
    {
        MessageKind.Warning => Labelled("warning: ", message.Text),
        MessageKind.Note => Labelled("note: ", message.Text),
        _ => Plain(message.Text),
    };

    /// <summary>Prints a table whose first <paramref name="textColumns"/> columns hold text and the rest numbers.</summary>
    public static void PrintTable(IReadOnlyList<string> header, int textColumns, IEnumerable<IReadOnlyList<string>> rows)
    {
        var table = new Table().Border(TableBorder.SimpleHeavy);
        foreach (var (index, title) in header.Index())
        {
            table.AddColumn(new TableColumn(new Text(Plain(title), new Style(decoration: Decoration.Bold)))
            {
                Alignment = index < textColumns ? Justify.Left : Justify.Right,
                NoWrap = index >= textColumns,
                Padding = new Padding(0, 0, 1, 0),
            });
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Plain(cell))));
        }

        var console = Over(Console.Out, Console.IsOutputRedirected);
        if (Console.IsOutputRedirected)
        {
            console.Profile.Width = UnlimitedWidth;
            console.Profile.Capabilities.Unicode = false;
            table.Border(TableBorder.Simple);
        }

        console.Write(table);
    }

    public static IAnsiConsole Over(TextWriter stream, bool redirected) => AnsiConsole.Create(new AnsiConsoleSettings
    {
        Out = new AnsiConsoleOutput(stream),
        Ansi = redirected ? AnsiSupport.No : AnsiSupport.Detect,
        ColorSystem = redirected ? ColorSystemSupport.NoColors : ColorSystemSupport.Detect,
        Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
    });

    /// <summary>The text with control characters, and those that reverse the direction of writing, spelled out.</summary>
    public static string Plain(string text) => text.Any(Acts)
        ? string.Concat(text.Select(letter => Acts(letter) ? "\\u" + ((int)letter).ToString("x4", CultureInfo.InvariantCulture) : letter.ToString()))
        : text;

    private static bool Acts(char letter) => char.IsControl(letter) || letter is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069');

    private static string Labelled(string label, string message) =>
        label + string.Join(Environment.NewLine + "  ", message.Split('\n').Select(line => Plain(line.TrimEnd('\r'))));
}
