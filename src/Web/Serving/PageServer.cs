using System.Net;
using System.Net.Sockets;
using Empalign.Analysis.Studies;
using Empalign.Engine.Checking;
using Empalign.Web.Choices;
using Empalign.Web.Runs;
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
    /// <param name="command">The terminal's flags and parser.</param>
    /// <param name="port">0 for any that is free.</param>
    /// <param name="announce">Is given the page's address as soon as it answers, and is cancelled when the page ends.</param>
    /// <param name="interruption">Asks to end.</param>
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
            context.Response.StatusCode = error switch
            {
                BadHttpRequestException bad => bad.StatusCode,
                RefusalException => StatusCodes.Status400BadRequest,
                _ => StatusCodes.Status500InternalServerError,
            };
            context.Response.ContentType = "text/plain; charset=utf-8";
            await context.Response.WriteAsync(Failure.Explain(error));
        }
    }
}
