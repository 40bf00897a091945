using System.Globalization;
using System.Runtime.CompilerServices;

namespace Empalign.Input.Cells;

/// <summary>The ways to write a time, and the one double that they all become.</summary>
internal static class TimeSyntax
{
    public const double Millisecond = 0.001;
    public const double Day = 86_400;

    /// <summary>Null for a word that is no unit of time.</summary>
    public static double? SecondsPerUnit(string word) => word.ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "ms" or "msec" or "msecs" or "milli" or "millis" or "millisec" or "millisecs" or "millisecond" or "milliseconds" => Millisecond,
        "min" or "mins" or "minute" or "minutes" => 60,
        _ => null,
    };

    /// <summary>
    /// Rounds to 15 significant digits, as a spreadsheet does. That removes the last-bit error of arithmetic,
    /// so that 300 ms, 0:00.3, sample 3 at 10 Hz and 0.3 are one number.
    /// </summary>
    [MethodImpl(HotPath.Optimised)]
    public static double Tidy(double seconds) =>
        Math.Round(seconds * 1e6) / 1e6 == seconds || Math.Abs(seconds) is not (> 1e-7 and < 1e15) ? seconds + 0.0 : (double)(decimal)seconds;

    /// <summary>Excel keeps a time as a fraction of a day and shows it to the millisecond; finer digits are rounding error.</summary>
    public static double FromDays(double days) => (Math.Round(days * Day * 1000) / 1000) + 0.0;

    /// <summary>The difference as it would be on paper: a clock's large numbers would leave their rounding error in it.</summary>
    public static double Since(double origin, double seconds) =>
        Math.Max(Math.Abs(origin), Math.Abs(seconds)) < 1e15 ? Tidy((double)((decimal)seconds - (decimal)origin)) : seconds - origin;

    /// <summary>Whether the text is a number, with or without a unit, or a clock time.</summary>
    public static bool IsNumberOrTime(string text) => Numeral.TryParse(text, out _) || TryParseClock(text, out _) || TryParseWithUnit(text, out _, out _);

    /// <summary>Reads m:ss or h:mm:ss, with any fraction after a point or a comma.</summary>
    public static bool TryParseClock(string text, out double seconds)
    {
        seconds = 0;
        var negative = text.StartsWith('-');
        var rest = text.AsSpan(negative ? 1 : 0);
        var colons = rest.Count(':');
        if (colons is not (1 or 2))
        {
            return false;
        }

        double minutes = 0;
        for (var field = 0; field < colons; field++)
        {
            var end = rest.IndexOf(':');
            if (!int.TryParse(rest[..end], NumberStyles.None, CultureInfo.InvariantCulture, out var whole) || (field == 1 && whole >= 60))
            {
                return false;
            }

            minutes = (minutes * 60) + whole;
            rest = rest[(end + 1)..];
        }

        // Rounding on export can give 0:60.0.
        if (rest.IsEmpty || !char.IsAsciiDigit(rest[0]) || !Numeral.TryParse(rest.ToString(), out var last) || last.Value > 60)
        {
            return false;
        }

        seconds = (negative ? -1 : 1) * ((minutes * 60) + last.Value);
        return true;
    }

    /// <summary>Reads 2s, 2.5 sec or 2000 ms.</summary>
    public static bool TryParseWithUnit(string text, out Numeral numeral, out double secondsPerUnit)
    {
        var numberLength = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        (numeral, secondsPerUnit) = (default, 0);
        if (!Numeral.TryParse(text[..numberLength], out numeral) || SecondsPerUnit(text[numberLength..].TrimStart(' ', '_')) is not { } unit)
        {
            return false;
        }

        secondsPerUnit = unit;
        return true;
    }
}
