using System.Globalization;
using Empalign.Engine.Preparing;

namespace Empalign.Cli.Options;

/// <summary>Reads --nu: seconds and FROM:TO:STEP ranges, separated by commas.</summary>
internal static class NuList
{
    /// <summary>Null when the text is not such a list.</summary>
    public static double[]? Parse(string text)
    {
        var values = new List<double>();
        foreach (var item in text.Split(','))
        {
            // Decimal arithmetic makes 0.1:0.3:0.1 end at 0.3, as typed.
            decimal?[] parts = [.. item.Split(':').Select(part =>
                decimal.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number is >= 0 and < 1e12m
                    ? number
                    : default(decimal?))];
            var (first, last, step) = parts switch
            {
                [{ } only] => (only, only, 1m),
                [{ } from, { } to] => (from, to, 1m),
                [{ } from, { } to, { } by] => (from, to, by),
                _ => (0m, 0m, 0m),
            };
            if (step == 0 || last < first)
            {
                return null;
            }

            for (var nu = first; nu <= last && values.Count <= OptionLimits.MostNuValues; nu += step)
            {
                values.Add(double.Parse(nu.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
            }
        }

        return values.Count <= OptionLimits.MostNuValues ? [.. values.Distinct().Order()] : null;
    }
}
