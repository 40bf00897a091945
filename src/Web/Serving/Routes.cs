using System.Reflection;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Simulation;
using Empalign.Engine;
using Empalign.Engine.Checking;
using Empalign.Engine.Preparing;
using Empalign.Web.Choices;
using Empalign.Web.Files;
using Empalign.Web.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Empalign.Web.Serving;

/// <summary>What the page can ask. A GET changes nothing. Page/types.d.ts describes the answers.</summary>
internal sealed class Routes(StudyCommand command, RunList runs, AccessToken token)
{
    // A folder of results may have come from someone else, so its report gets an origin of its own, away from the page's stored token.
    private const string ReportPolicy =
        "sandbox allow-scripts allow-downloads allow-modals; default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

    private readonly Uploads _uploads = new();

    public void AddTo(WebApplication app)
    {
        app.MapGet("/", () => Asset("index.html")).AllowAnonymous();
        app.MapGet("/page/{name}", Asset).AllowAnonymous();
        app.MapGet("/setup", Setup);
        app.MapPost("/drops", () => new { Folder = _uploads.CreateFolder() });
        app.MapPut("/drops/{folder}", UploadAsync);
        app.MapPost("/demo", WriteDemo);
        app.MapPost("/check", Check);
        app.MapPost("/tidy", WriteTidy);
        app.MapGet("/runs", runs.All);
        app.MapPost("/runs", runs.Start);
        app.MapGet("/runs/{name}", runs.Find);
        app.MapPost("/runs/{name}/stop", runs.Stop);
        app.MapPost("/runs/{name}/resume", runs.Resume);
        app.MapGet("/runs/{run}/files/{file}", ResultFile);
        app.MapPost("/quit", app.Lifetime.StopApplication);
    }

    /// <summary>One of the page's own files, which travel inside the program.</summary>
    private static IResult Asset(string name)
    {
        var content = name == "plotly.js" ? Plotly() : typeof(Routes).Assembly.GetManifestResourceStream(name);
        var type = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            _ => "text/javascript",
        };
        return content is null ? Results.NotFound() : Results.Stream(content, $"{type}; charset=utf-8");
    }

    private static Stream? Plotly()
    {
        var library = Assembly.Load("Plotly.NET");
        return library.GetManifestResourceStream(library.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal)));
    }

    private IResult ResultFile(string run, string file, HttpContext context)
    {
        if (!RunList.FilesOf(run).Contains(file))
        {
            return Results.NotFound();
        }

        // A script gets the file at once. A browser is sent on, or the report could read the token in its own address.
        var isShownInBrowser = context.Request.Headers["Sec-Fetch-Mode"] == "navigate";
        if (isShownInBrowser && context.Request.Query.ContainsKey("token"))
        {
            return Results.Redirect(token.LinkTo(run, file));
        }

        var path = Path.GetFullPath(Path.Join(run, file));
        context.Response.Headers.ContentSecurityPolicy = ReportPolicy;
        return file == RunList.ReportName ? Results.File(path, "text/html; charset=utf-8") : Results.File(path, "application/octet-stream", file);
    }

    private object Setup() => new
    {
        Folder = Environment.CurrentDirectory,
        command.Flags,
        Sources = WorkingFolder.Sources(isLeftOut: RunList.IsRun),
        FilePreview.Extensions,
        MostUploadBytes = Uploads.MostBytes,
    };

    private Task UploadAsync(string folder, string name, HttpContext context)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = Uploads.MostBytes;
        return _uploads.SaveAsync(folder, name, context.Request.Body, context.RequestAborted);
    }

    private Choice[] WriteDemo()
    {
        var demo = new DemoRequest(new AnalysisOptions(), new TableRequest());
        var study = SyntheticStudy.Generate(demo.PerceiverCount, demo.StimulusCount, demo.Analysis.Seed);
        var files = DemoFiles.Write(study, _uploads.CreateFolder(), overwrite: false);
        Choice[] choices =
            [new("--targets", files.Targets), new("--perceivers", files.Perceivers), new("--covariates", files.Covariates), new("--stimuli", files.Stimuli)];
        return [.. choices.Select(choice => choice with { Value = choice.Value?.Replace('\\', '/') })];
    }

    private object WriteTidy(Choice[] choices, CancellationToken cancellation) =>
        CheckJson.Of(StudyEngine.WriteTidy(command.Parse(choices).Request, WorkingFolder.NextName("tidy"), cancellation));

    private object Check(Choice[] choices, CancellationToken cancellation)
    {
        var (study, warnings) = command.Parse(choices);
        var check = StudyEngine.Check(study, cancellation).WithWarnings(warnings);
        return new
        {
            Check = CheckJson.Of(check),
            Files = FilePreview.Of(study, check),
            Curves = CurvePreview.Of(check),
            Commands = command.Show(choices, RunList.NextName),
        };
    }
}
