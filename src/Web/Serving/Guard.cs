using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Empalign.Web.Serving;

/// <summary>Admits only the user's own page. Other users of the machine lack the token, and other sites show in their headers.</summary>
internal sealed class Guard
{
    // plotly.js styles its figures inline.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public string Token { get; } = RandomNumberGenerator.GetHexString(48, lowercase: true);

    public Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "same-origin";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        if (!HasOwnHost(context) || !HasOwnOrigin(request))
        {
            return RefuseAsync(response, "empalign answers only its own page.");
        }

        // Cookies do not tell ports apart, and two pages may be open at once.
        var cookie = $"empalign-{context.Connection.LocalPort}";
        if (IsToken(request.Query["token"]))
        {
            response.Cookies.Append(cookie, Token, new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Strict });
            return next(context);
        }

        return IsToken(request.Cookies[cookie])
            ? next(context)
            : RefuseAsync(response, "Open the whole address that empalign printed when it started, with its token.");
    }

    // A site that points its own name at 127.0.0.1 still sends that name.
    private static bool HasOwnHost(HttpContext context) =>
        context.Request.Host is { Host: "127.0.0.1" or "localhost" } host && (host.Port ?? 80) == context.Connection.LocalPort;

    private static bool HasOwnOrigin(HttpRequest request) => request.Headers.Origin.All(origin => origin == $"http://{request.Host}");

    private static Task RefuseAsync(HttpResponse response, string reason)
    {
        response.StatusCode = StatusCodes.Status403Forbidden;
        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync(reason);
    }

    private bool IsToken(string? shown) => CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(shown ?? ""), Encoding.UTF8.GetBytes(Token));
}
