using Empalign.Analysis.Methods;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;

namespace Empalign.Engine.Preparing;

/// <summary>The size of the demo's synthetic study, and what to compute from it.</summary>
internal sealed record DemoRequest(AnalysisOptions Analysis, TableRequest Tables)
{
    public const int MostPairs = 500_000;

    public int PerceiverCount { get; init; } = 121;

    public int StimulusCount { get; init; } = 4;
}

/// <summary>Writes the demo's study as files, and then reads them as any user's.</summary>
internal static class DemoPreparation
{
    public static PreparedRun Prepare(DemoRequest demo, RunOptions options)
    {
        if ((long)demo.PerceiverCount * demo.StimulusCount > DemoRequest.MostPairs)
        {
            throw new RefusalException($"--perceiver-count times --stimulus-count can be at most {DemoRequest.MostPairs:N0}.");
        }

        var study = SyntheticStudy.Generate(demo.PerceiverCount, demo.StimulusCount, demo.Analysis.Seed);
        var files = DemoFiles.Write(study, options.Folder, options.Overwrite, options.Warn);
        options.Tell($"A synthetic study of {demo.PerceiverCount:N0} perceivers and {demo.StimulusCount:N0} stimuli is in {files.Folder}.");
        var run = StudyPreparation.Prepare(new StudyRequest
        {
            Targets = RatingSource.FromPath(files.Targets),
            Perceivers = RatingSource.FromPath(files.Perceivers),
            Analysis = demo.Analysis,
            Tables = demo.Tables with { CovariatesPath = files.Covariates, StimuliPath = files.Stimuli, Model = demo.Tables.Model ?? UsualModel(demo) },
        });
        return run with { Notes = files.WithoutFolder(run.Notes) };
    }

    // Every other perceiver is trained, and a group needs two.
    private static string? UsualModel(DemoRequest demo) => demo.PerceiverCount >= 4 ? "training" : null;
}
