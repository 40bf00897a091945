using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace Empalign.Web.Serving;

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
            return RefuseAsync(response, "empalign answers only its own page, at 127.0.0.1 or localhost.");
        }

        return IsAllowed(request) ? next(context) : RefuseAsync(response, "Open the whole address that empalign printed when it started, with its token.");
    }

    // A site that points its own name at 127.0.0.1 still sends that name. The port proves nothing, and a tunnel changes it.
    private static bool HasLoopbackHost(HttpRequest request) => request.Host.Host is "127.0.0.1" or "localhost" or "[::1]";

    // A page from another port of this machine is another origin.
    private static bool HasOwnOrigin(HttpRequest request) => request.Headers.Origin.All(origin => origin == $"http://{request.Host}");

    private static Task RefuseAsync(HttpResponse response, string reason)
    {
        response.StatusCode = StatusCodes.Status403Forbidden;
        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync(reason);
    }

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
