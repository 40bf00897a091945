using System.ComponentModel;
using System.Diagnostics;
using Empalign.Cli.Views;
using Empalign.Protocol.Network;

namespace Empalign.Cli;

/// <summary>
/// Opens a secret address in the user's browser. Other users can read a process's arguments, and could use even a one-time code first,
/// so the browser is given a file that only this user can read, and that leads on to the address.
/// </summary>
internal static class Browser
{
    private static readonly TimeSpan LongestStart = TimeSpan.FromMinutes(2);

    /// <summary>Warns if it fails. Returns when the file has been removed: once the browser has had time to start, or the page has ended.</summary>
    public static async Task OpenAsync(string address, CancellationToken pageEnded)
    {
        var path = Path.Join(FolderThatBrowsersCanRead(), $"empalign-{Guid.NewGuid():N}.html");
        var timeIsUp = Task.Delay(LongestStart, pageEnded);
        try
        {
            WriteRedirect(path, address);
            using var opener = Process.Start(new ProcessStartInfo(path) { UseShellExecute = true });

            // Some openers last as long as their browser does.
            await Task.WhenAny(opener?.WaitForExitAsync(pageEnded) ?? timeIsUp, timeIsUp);
            if (opener is { HasExited: true, ExitCode: not 0 } && !pageEnded.IsCancellationRequested)
            {
                Warn($"The system's opener ended with exit code {opener.ExitCode}.");
            }

            await timeIsUp.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        catch (Exception error) when (error is Win32Exception or IOException or UnauthorizedAccessException)
        {
            Warn(error is Win32Exception ? "The system has no program that opens a web page." : error.Message);
        }
        finally
        {
            if (File.Exists(path))
            {
                File.Delete(path);
            }
        }
    }

    // A browser from a snap, as Ubuntu's are, has a /tmp of its own, and cannot read the hidden files of the home folder either.
    // One from Flatpak is handed the file wherever it lies.
    private static string FolderThatBrowsersCanRead()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var hasSnaps = OperatingSystem.IsLinux() && (Directory.Exists("/snap") || Directory.Exists(Path.Join(home, "snap")));
        return hasSnaps && home.Length > 0 ? home : Path.GetTempPath();
    }

    private static void WriteRedirect(string path, string address)
    {
        using var file = new StreamWriter(PrivateFile.Create(path));
        file.Write($"""
            <!DOCTYPE html>
            <meta http-equiv="refresh" content="0; url={address}">
            <title>empalign</title>
            <a href="{address}">Open empalign in your browser</a>
            """);
    }

    private static void Warn(string cause) => Terminal.Warnings([$"No browser could be started. {cause} Open the address above in yours."]);
}
