using Empalign.Analysis.Studies;

namespace Empalign.Web;

/// <summary>Words for whatever stopped a request or a run.</summary>
internal static class Failure
{
    public static string Explain(Exception error) => error switch
    {
        RefusalException or IOException or InvalidDataException or UnauthorizedAccessException or TimeoutException => error.Message,
        OutOfMemoryException => "This computer ran out of memory. Whatever was computed is kept.",
        _ => $"This is a fault in empalign; please report it with these lines.\n{error}",
    };
}
