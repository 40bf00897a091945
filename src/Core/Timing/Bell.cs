using Empalign.Core.Curves;

namespace Empalign.Core.Timing;

/// <summary>The normal distribution on a few equally spaced points.</summary>
internal static class Bell
{
    // However far a point is from the centre, the ratings can still prove it right.
    private const double Floor = 1e-9;

    /// <summary>Fills in the probabilities of points that lie symmetrically around 0. A centre beyond them favours the nearest.</summary>
    public static void Fill(Span<double> probabilities, double stepSeconds, double centreSeconds, double sdSeconds)
    {
        var first = -(probabilities.Length - 1) / 2.0 * stepSeconds;
        var beyond = Math.Max(0, Math.Abs(centreSeconds) + first) / sdSeconds;
        for (var i = 0; i < probabilities.Length; i++)
        {
            var distance = (first + (i * stepSeconds) - centreSeconds) / sdSeconds;
            var exponent = ((beyond * beyond) - (distance * distance)) / 2;
            probabilities[i] = (exponent < -40 ? 0 : PortableMath.Exp(exponent)) + Floor;
        }

        Vectors.Normalize(probabilities);
    }
}
