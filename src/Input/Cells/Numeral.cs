using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Empalign.Input.Cells;

internal enum DecimalMark
{
    None,
    Point,
    Comma,
}

/// <summary>A number as it was written.</summary>
/// <param name="Value">With <paramref name="Mark"/> as the decimal mark.</param>
/// <param name="Mark">The decimal mark that it has or implies.</param>
/// <param name="CouldBeThousands">Whether the mark could as well separate thousands, as in 1,234.</param>
internal readonly record struct Numeral(double Value, DecimalMark Mark, bool CouldBeThousands)
{
    /// <summary>Up to here a mantissa and a power of ten are exact doubles, so their quotient is correctly rounded.</summary>
    private const int ExactDigits = 15;

    private const int LongestText = 400;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Reads a sign, digits with at most one mark, and an exponent. Nearly every cell of a study takes this path.</summary>
    [MethodImpl(HotPath.Optimised)]
    public static bool TryParsePlain(ReadOnlySpan<byte> text, out Numeral numeral)
    {
        numeral = default;
        var start = text.Length > 0 && text[0] is (byte)'-' or (byte)'+' ? 1 : 0;
        int at, markAt = -1;
        long mantissa = 0;
        for (at = start; at < text.Length; at++)
        {
            var digit = (uint)(text[at] - '0');
            if (digit <= 9)
            {
                mantissa = (mantissa * 10) + digit;
            }
            else if (markAt < 0 && text[at] is (byte)'.' or (byte)',')
            {
                markAt = at;
            }
            else
            {
                break;
            }
        }

        var digits = at - start - (markAt < 0 ? 0 : 1);
        var decimals = markAt < 0 ? 0 : at - markAt - 1;
        var mark = markAt < 0 ? DecimalMark.None : text[markAt] == '.' ? DecimalMark.Point : DecimalMark.Comma;
        if (digits == 0 || (mark == DecimalMark.Comma && decimals == 0))
        {
            return false;
        }

        if (at < text.Length || digits > ExactDigits)
        {
            return TryParseLong(text, markAt, mark, out numeral);
        }

        var size = mantissa / PowersOfTen[decimals];
        numeral = new(text[0] == '-' ? 0 - size : size, mark, decimals == 3 && digits is > 3 and <= 6 && text[start] != '0');
        return true;
    }

    /// <summary>Also reads a typographic minus, full-width digits, and thousands separators that allow one reading only.</summary>
    public static bool TryParse(string text, out Numeral numeral)
    {
        numeral = default;
        if (text.Length is 0 or > LongestText || char.IsLetter(text[0]))
        {
            return false;
        }

        Span<byte> ascii = stackalloc byte[text.Length];
        for (var i = 0; i < text.Length; i++)
        {
            ascii[i] = (byte)(text[i] switch
            {
                < '\u0080' => text[i],
                '\u2212' => '-',
                '\u00a0' or '\u202f' or '\u2009' or '\u2019' => ' ',
                >= '\uff01' and <= '\uff5e' => text[i] - 0xfee0,
                _ => '?',
            });
        }

        return TryParsePlain(ascii, out numeral) || TryParseGrouped(Encoding.ASCII.GetString(ascii), out numeral);
    }

    private static bool TryParseLong(ReadOnlySpan<byte> text, int markAt, DecimalMark mark, out Numeral numeral)
    {
        if (mark == DecimalMark.Comma)
        {
            var copy = text.ToArray();
            copy[markAt] = (byte)'.';
            text = copy;
        }

        var parsed = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        numeral = new(value + 0.0, mark, CouldBeThousands: false);
        return parsed;
    }

    /// <summary>1,234.5 and 1.234,5 and 1 234 and 1,234,567.</summary>
    private static bool TryParseGrouped(string text, out Numeral numeral)
    {
        numeral = default;
        var first = text.AsSpan().IndexOfAny(",. '");
        if (first < 0)
        {
            return false;
        }

        var separator = text[first];
        var wholeLength = text.IndexOfAny(separator switch { ',' => ['.'], '.' => [','], _ => ['.', ','] });
        var whole = wholeLength < 0 ? text : text[..wholeLength];
        var groups = whole.TrimStart('-', '+').Split(separator);
        var isInThrees = groups[0].Length is > 0 and <= 3 && groups[0][0] != '0' && groups.Skip(1).All(group => group.Length == 3);
        var ungrouped = whole.Replace(separator.ToString(), "", StringComparison.Ordinal) + text[whole.Length..];
        if (!isInThrees || !TryParsePlain(Encoding.ASCII.GetBytes(ungrouped), out var plain))
        {
            return false;
        }

        numeral = new(plain.Value, separator switch { ',' => DecimalMark.Point, '.' => DecimalMark.Comma, _ => plain.Mark }, CouldBeThousands: false);
        return true;
    }
}
