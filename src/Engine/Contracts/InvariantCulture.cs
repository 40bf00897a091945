using System.Globalization;

namespace Empalign.Engine;

/// <summary>Holds the caller's culture off until it is disposed of, so that numbers and names are read, sorted and written alike everywhere.</summary>
internal sealed class InvariantCulture : IDisposable
{
    private readonly CultureInfo _callers = CultureInfo.CurrentCulture;

    public InvariantCulture() => CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

    public void Dispose() => CultureInfo.CurrentCulture = _callers;
}
