using System.Net;
using System.Net.Sockets;
using Empalign.Analysis.Studies;
using Empalign.Engine.Checking;
using Empalign.Web.Choices;
using Empalign.Web.Runs;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Empalign.Web.Serving;

/// <summary>Serves the page on 127.0.0.1, with the current directory as its working folder.</summary>
internal static class PageServer
{
    /// <summary>Returns when the user quits or interrupts, once a run under way has committed its work.</summary>
    /// <param name="port">0 for any that is free.</param>
    /// <param name="announce">Is given the page's address as soon as it answers, and is cancelled when the page ends.</param>
    public static async Task ServeAsync(StudyCommand command, int port, Func<string, CancellationToken, Task> announce, CancellationToken interruption)
    {
        var token = new AccessToken();
        await using var runs = new RunList(command, token);
        await using var app = Build(port);
        app.UseRouting();
        app.Use(new Guard(token).AdmitAsync);
        app.Use(ExplainFailureAsync);
        new Routes(command, runs, token).AddTo(app);
        try
        {
            await app.StartAsync(interruption);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new RefusalException($"Port {port} cannot be used. Choose another --port, or leave it out. {error.Message}", error);
        }

        var announcing = announce($"{app.Urls.Single()}/?token={token.Text}", app.Lifetime.ApplicationStopping);
        await Task.WhenAll(announcing, app.WaitForShutdownAsync(interruption));
    }

    // The empty builder reads no settings from files or the environment, so nothing can add another address.
    private static WebApplication Build(int port)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        builder.Services.AddRoutingCore();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));
        builder.Services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.PropertyNamingPolicy = CheckJson.Options.PropertyNamingPolicy;
            json.SerializerOptions.NumberHandling = CheckJson.Options.NumberHandling;
        });
        return builder.Build();
    }

    private static async Task ExplainFailureAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var status = error switch
            {
                BadHttpRequestException bad => bad.StatusCode,
                RefusalException => StatusCodes.Status400BadRequest,
                _ => StatusCodes.Status500InternalServerError,
            };
            await Results.Text(Failure.Explain(error), statusCode: status).ExecuteAsync(context);
        }
    }
}

/// <summary>
/// Admits only the user's own page. Other users of the machine lack the token, and other sites show in their headers.
/// There is no cookie, because browsers send a host's cookies to all of its ports, whoever listens there.
/// </summary>
internal sealed class Guard(AccessToken token)
{
    // plotly.js styles its figures inline.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>Runs after routing, which tells it what is asked for.</summary>
    public Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "strict-origin";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        if (!HasLoopbackHost(request) || !HasOwnOrigin(request))
        {
            return RefuseAsync(context, "empalign answers only its own page, at 127.0.0.1 or localhost.");
        }

        return IsAllowed(request) ? next(context) : RefuseAsync(context, "Open the whole address that empalign printed when it started, with its token.");
    }

    // A site that points its own name at 127.0.0.1 still sends that name. The port proves nothing, and a tunnel changes it.
    private static bool HasLoopbackHost(HttpRequest request) => request.Host.Host is "127.0.0.1" or "localhost" or "[::1]";

    // A page from another port of this machine is another origin.
    private static bool HasOwnOrigin(HttpRequest request) => request.Headers.Origin.All(origin => origin == $"http://{request.Host}");

    private static Task RefuseAsync(HttpContext context, string reason) =>
        Results.Text(reason, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context);

    private bool IsAllowed(HttpRequest request)
    {
        // The page keeps the token that it is opened with, so not even the page is served for a wrong one.
        if (request.Query.TryGetValue("token", out var inAddress))
        {
            return token.Matches(inAddress);
        }

        if (request.Headers.TryGetValue("Empalign-Token", out var inHeader))
        {
            return token.Matches(inHeader);
        }

        if (request.RouteValues["run"] is string run && request.RouteValues["file"] is string file)
        {
            return token.IsKeyTo(run, file, request.Query["key"]);
        }

        // The page's own files are the same for everyone, and a reload asks for them before any script can add the token.
        return request.HttpContext.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;
    }
}
