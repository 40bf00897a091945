using System.Reflection;
using Microsoft.AspNetCore.Http;

namespace Empalign.Web.Serving;

/// <summary>The page's own files, which travel inside the program.</summary>
internal static class Assets
{
    public static IResult Find(string name)
    {
        var content = name == "plotly.js" ? Plotly() : typeof(Assets).Assembly.GetManifestResourceStream(name);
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
}
