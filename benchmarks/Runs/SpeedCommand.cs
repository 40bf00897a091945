using System.CommandLine;
using Empalign.Benchmarks.Kernel;

namespace Empalign.Benchmarks.Runs;

/// <summary>Times whole processes, from start to exit, in units of one fdasrvf alignment where that is installed.</summary>
internal static class SpeedCommand
{
    private const int Curves = 20_000;

    private static readonly Option<string?> Targets = new("--targets") { Description = "Targets for the simulation. By default, the built-in ones with as many perceivers in all as nine would have." };

    public static Command Create()
    {
        var command = new Command("speed", "Time the demo, file to table, two threads against one, surrogates and simulation 1.") { TimedProcess.ProgramOption, Peer.FdasrvfOption, Targets };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(TimedProcess.ProgramOption), parsed.GetValue(Peer.FdasrvfOption), parsed.GetValue(Targets)));
        return command;
    }

    private static void Run(string program, DirectoryInfo? fdasrvfLibrary, string? targets)
    {
        using var bench = new Workbench();
        var peer = fdasrvfLibrary is null ? null : Peer.Fdasrvf(fdasrvfLibrary);
        string Beside(Func<double, string> ratio) => peer is null ? "" : $", {ratio(peer.SecondsPerAlignment)}";
        double Time(int runs, params string[] arguments) => TimedProcess.Median(runs, () => TimedProcess.Run(program, arguments).Seconds);
        Console.WriteLine(peer is null ? "No peer was given." : $"{peer.Name}: {peer.SecondsPerAlignment * 1e3:F1} ms an alignment");

        var demo = Time(5, ["demo", "--threads", "2", .. bench.Out]);
        Console.WriteLine($"Demo: {demo:F2} s{Beside(one => $"the time of {demo / one:F1} fdasrvf alignments")}");

        var study = bench.Clip(Curves);
        var perCurve = Time(3, [.. study, "--methods", "penalized", "--nu", "8", "--threads", "1"]) / Curves;
        Console.WriteLine($"File to table: {perCurve * 1e6:F0} µs a curve{Beside(one => $"{one / perCurve:F0} times as fast as one fdasrvf alignment")}");

        string[] longRun = [.. bench.Clip(100), "--surrogates", "99"];
        var rounds = Enumerable.Range(0, 3).Select(_ => (One: Time(1, [.. longRun, "--threads", "1"]), Two: Time(1, [.. longRun, "--threads", "2"]))).ToList();
        var (single, both) = rounds.OrderBy(round => round.One / round.Two).ElementAt(1);
        Console.WriteLine($"Two threads against one: {single:F1} s and {both:F1} s, {single / both:F2} times as fast");

        var few = bench.Clip(10);
        double WithSurrogates(string count) => Time(1, [.. few, "--surrogates", count]);
        var (asManyAsDistinct, all, many) = (WithSurrogates("598"), WithSurrogates("all"), WithSurrogates("9999"));
        Console.WriteLine($"Surrogates of 10 pairs: {asManyAsDistinct:F1} s for 598, {all:F1} s for all, {many:F1} s for 9999, which is {many / asManyAsDistinct:F2} times 598's");

        string[] source = targets is null ? ["--perceiver-count", "1125"] : ["--targets", targets];
        var simulation = Time(1, ["simulate", "--design", "1", "--threads", "2", .. source, .. bench.Out]);
        Console.WriteLine($"Simulation 1: {simulation:F1} s{Beside(one => $"the time of {simulation / one:F0} fdasrvf alignments")}");
    }
}
