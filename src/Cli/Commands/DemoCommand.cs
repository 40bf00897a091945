using System.CommandLine;
using Empalign.Analysis.Methods;
using Empalign.Cli.Options;
using Empalign.Engine;
using Empalign.Engine.Preparing;

namespace Empalign.Cli.Commands;

internal sealed class DemoCommand : CommandWithExample
{
    private static readonly Option<string?> Out = Flag.Text("--out", "DIR", "The folder for the synthetic study and its results. Default: empalign-demo.");
    private static readonly Option<int?> PerceiverCount = Flag.Whole("--perceiver-count", "Default: 121.", 1, DemoRequest.MostPairs);
    private static readonly Option<int?> StimulusCount = Flag.Whole("--stimulus-count", "Default: 4.", 1, DemoRequest.MostPairs);

    public DemoCommand()
        : base("demo", "Write a synthetic study, then run it.", "empalign demo --out demo --surrogates 99") =>
        AddAll([Out, PerceiverCount, StimulusCount, .. AnalysisFlags.All, .. TableFlags.AllButFiles, .. RunFlags.AllButOut]);

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var usual = new DemoRequest(AnalysisFlags.Read(parsed, new AnalysisOptions { Methods = MethodCatalog.WithTiming }), TableFlags.Read(parsed));
        var demo = usual with
        {
            PerceiverCount = parsed.GetValue(PerceiverCount) ?? usual.PerceiverCount,
            StimulusCount = parsed.GetValue(StimulusCount) ?? usual.StimulusCount,
        };
        var folder = parsed.GetValue(Out) ?? "empalign-demo";
        return TerminalRun.WatchAsync(RunFlags.Read(parsed, folder), options => StudyEngine.RunDemoAsync(demo, options, interruption));
    }
}
