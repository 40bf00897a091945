using System.CommandLine;
using Empalign.Analysis.Studies;
using Empalign.Cli.Options;
using Empalign.Cli.Views;
using Empalign.Engine;
using Empalign.Web.Serving;

namespace Empalign.Cli.Commands;

internal sealed class OpenCommand : CommandWithExample
{
    private static readonly Argument<string?> Folder = new("FOLDER")
    {
        Description = "Where dropped files and results are kept. Default: the current folder.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<int?> Port = Flag.Whole("--port", "The port on 127.0.0.1. Default: any that is free.", 0, ushort.MaxValue);
    private static readonly Option<bool> NoBrowser = Flag.Switch("--no-browser", "Only print the page's address.");

    public OpenCommand()
        : base("open", "Check and run a study from a page in your browser. No data leaves this computer.", "empalign open my-study")
    {
        Arguments.Add(Folder);
        AddAll(Port, NoBrowser);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        Enter(parsed.GetValue(Folder) ?? ".");
        var command = PageFlags.Lend(folder => new RunOptions { Folder = folder, Isolation = ComputeBatchCommand.Isolation });
        await PageServer.ServeAsync(command, parsed.GetValue(Port) ?? 0, AnnounceAsync, interruption);
        return ExitCode.Done;

        Task AnnounceAsync(string address, CancellationToken pageEnded)
        {
            Terminal.Print(address);
            Terminal.Note($"The page works in {Environment.CurrentDirectory}. Keep this window open while you use it; Ctrl-C ends it.");
            return parsed.GetValue(NoBrowser) ? Task.CompletedTask : Browser.OpenAsync(address, pageEnded);
        }
    }

    private static void Enter(string folder)
    {
        // The parser takes a mistyped flag for the folder.
        if (folder.StartsWith('-'))
        {
            throw new RefusalException($"Unrecognized command or argument {Phrase.Quote(folder)}.");
        }

        try
        {
            Environment.CurrentDirectory = Directory.CreateDirectory(folder).FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusalException($"The folder {Phrase.Quote(folder)} cannot be used: {error.Message}", error);
        }
    }
}
