using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Empalign.Cli;

/// <summary>Tells a start from the desktop from one that was typed. No system says so outright, so each has its own sign.</summary>
internal static class DoubleClick
{
    private static readonly TimeSpan YoungShell = TimeSpan.FromSeconds(3);

    /// <summary>The current directory of such a start is an accident, so the page gets a folder of its own.</summary>
    public static string[] Arguments => ["open", Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), "empalign-studies")];

    public static bool StartedThisProcess()
    {
        if (OperatingSystem.IsWindows())
        {
            // Explorer makes a console for the program alone. A shell shares its own.
            return !Console.IsOutputRedirected && GetConsoleProcessList(new uint[2], 2) == 1;
        }

        if (OperatingSystem.IsMacOS())
        {
            // Finder opens a new Terminal window, whose shell starts the program sooner than anyone could type its name.
            return !Console.IsOutputRedirected && Variable("TERM_PROGRAM") == "Apple_Terminal" && HasYoungParent();
        }

        // GNOME's and Xfce's launcher names the process that it starts. Others give it a desktop and no terminal.
        var hasDesktop = Variable("XDG_CURRENT_DESKTOP") is not null && (Variable("DISPLAY") ?? Variable("WAYLAND_DISPLAY")) is not null;
        var hasTerminal = Variable("TERM") is not null || !Console.IsInputRedirected;
        return Variable("GIO_LAUNCHED_DESKTOP_FILE_PID") == $"{Environment.ProcessId}" || (hasDesktop && !hasTerminal);
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static bool HasYoungParent()
    {
        try
        {
            using var shell = Process.GetProcessById(GetParentId());
            using var self = Process.GetCurrentProcess();
            return self.StartTime - shell.StartTime < YoungShell;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return false;
        }
    }

    [DllImport("kernel32.dll")]
    private static extern uint GetConsoleProcessList([Out] uint[] processIds, uint count);

    [DllImport("libc", EntryPoint = "getppid")]
    private static extern int GetParentId();
}
