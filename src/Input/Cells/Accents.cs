using System.Buffers;
using System.Text;

namespace Empalign.Input.Cells;

/// <summary>
/// macOS spells the é of a file name as e and a combining accent, and other programs spell it as one character.
/// The runtime's own normalisation does nothing under invariant globalisation, and folding libraries strip accents, which would merge names.
/// So Unicode's compositions for Latin, Greek, Cyrillic, Arabic and kana are listed here. Korean syllables are computed.
/// </summary>
internal static class Accents
{
    private const int FirstSyllable = 0xac00;
    private const int LastSyllable = 0xd7a3;
    private const int FirstConsonant = 0x1100;
    private const int ConsonantCount = 19;
    private const int FirstVowel = 0x1161;
    private const int VowelCount = 21;

    /// <summary>Ending 0 is none, so the letters start one later.</summary>
    private const int NoEnding = 0x11a7;

    private const int EndingCount = 28;

    private static readonly (char Mark, string Letters, string Composed)[] Table =
    [
        ('\u0300', "AEINOUWYaeinouwyÂÊÔÜâêôüĂăĒēŌōƠơƯưЕИеи", "ÀÈÌǸÒÙẀỲàèìǹòùẁỳẦỀỒǛầềồǜẰằḔḕṐṑỜờỪừЀЍѐѝ"),
        ('\u0301', "ACEGIKLMNOPRSUWYZacegiklmnoprsuwyzÂÅÆÇÊÏ", "ÁĆÉǴÍḰĹḾŃÓṔŔŚÚẂÝŹáćéǵíḱĺḿńóṕŕśúẃýźẤǺǼḈẾḮ"),
        ('\u0301', "ÔÕØÜâåæçêïôõøüĂăĒēŌōŨũƠơƯưΑΕΗΙΟΥΩαεηιουω", "ỐṌǾǗấǻǽḉếḯốṍǿǘẮắḖḗṒṓṸṹỚớỨứΆΈΉΊΌΎΏάέήίόύώ"),
        ('\u0301', "ϊϋϒГКгк", "ΐΰϓЃЌѓќ"),
        ('\u0302', "ACEGHIJOSUWYZaceghijosuwyzẠạẸẹỌọ", "ÂĈÊĜĤÎĴÔŜÛŴŶẐâĉêĝĥîĵôŝûŵŷẑẬậỆệỘộ"),
        ('\u0303', "AEINOUVYaeinouvyÂÊÔâêôĂăƠơƯư", "ÃẼĨÑÕŨṼỸãẽĩñõũṽỹẪỄỖẫễỗẴẵỠỡỮữ"),
        ('\u0304', "AEGIOUYaegiouyÄÆÕÖÜäæõöüǪǫȦȧȮȯИУиуḶḷṚṛ", "ĀĒḠĪŌŪȲāēḡīōūȳǞǢȬȪǕǟǣȭȫǖǬǭǠǡȰȱӢӮӣӯḸḹṜṝ"),
        ('\u0306', "AEGIOUaegiouȨȩАЕЖИУаежиуẠạ", "ĂĔĞĬŎŬăĕğĭŏŭḜḝӐӖӁЙЎӑӗӂйўẶặ"),
        ('\u0307', "ABCDEFGHIMNOPRSTWXYZabcdefghmnoprstwxyzŚ", "ȦḂĊḊĖḞĠḢİṀṄȮṖṘṠṪẆẊẎŻȧḃċḋėḟġḣṁṅȯṗṙṡṫẇẋẏżṤ"),
        ('\u0307', "śŠšſṢṣ", "ṥṦṧẛṨṩ"),
        ('\u0308', "AEHIOUWXYaehiotuwxyÕõŪūΙΥιυϒІАЕЖЗИОУЧЫЭа", "ÄËḦÏÖÜẄẌŸäëḧïöẗüẅẍÿṎṏṺṻΪΫϊϋϔЇӒЁӜӞӤӦӰӴӸӬӓ"),
        ('\u0308', "ежзиоучыэіӘәӨө", "ёӝӟӥӧӱӵӹӭїӚӛӪӫ"),
        ('\u0309', "AEIOUYaeiouyÂÊÔâêôĂăƠơƯư", "ẢẺỈỎỦỶảẻỉỏủỷẨỂỔẩểổẲẳỞởỬử"),
        ('\u030a', "AUauwy", "ÅŮåůẘẙ"),
        ('\u030b', "OUouУу", "ŐŰőűӲӳ"),
        ('\u030c', "ACDEGHIKLNORSTUZacdeghijklnorstuzÜüƷʒ", "ǍČĎĚǦȞǏǨĽŇǑŘŠŤǓŽǎčďěǧȟǐǰǩľňǒřšťǔžǙǚǮǯ"),
        ('\u030f', "AEIORUaeioruѴѵ", "ȀȄȈȌȐȔȁȅȉȍȑȕѶѷ"),
        ('\u0311', "AEIORUaeioru", "ȂȆȊȎȒȖȃȇȋȏȓȗ"),
        ('\u031b', "OUouÒÓÕÙÚòóõùúŨũỌọỎỏỤụỦủ", "ƠƯơưỜỚỠỪỨờớỡừứỮữỢợỞởỰựỬử"),
        ('\u0323', "ABDEHIKLMNORSTUVWYZabdehiklmnorstuvwyzÂÊ", "ẠḄḌẸḤỊḲḶṂṆỌṚṢṬỤṾẈỴẒạḅḍẹḥịḳḷṃṇọṛṣṭụṿẉỵẓẬỆ"),
        ('\u0323', "ÔâêôĂăƠơƯưṠṡ", "ỘậệộẶặỢợỰựṨṩ"),
        ('\u0324', "Uu", "Ṳṳ"),
        ('\u0325', "Aa", "Ḁḁ"),
        ('\u0326', "STst", "ȘȚșț"),
        ('\u0327', "CDEGHKLNRSTcdeghklnrstĆćĔĕ", "ÇḐȨĢḨĶĻŅŖŞŢçḑȩģḩķļņŗşţḈḉḜḝ"),
        ('\u0328', "AEIOUaeiouŌō", "ĄĘĮǪŲąęįǫųǬǭ"),
        ('\u032d', "DELNTUdelntu", "ḒḘḼṊṰṶḓḙḽṋṱṷ"),
        ('\u032e', "Hh", "Ḫḫ"),
        ('\u0330', "EIUeiu", "ḚḬṴḛḭṵ"),
        ('\u0331', "BDKLNRTZbdhklnrtz", "ḆḎḴḺṈṞṮẔḇḏẖḵḻṉṟṯẕ"),
        ('\u0653', "\u0627", "\u0622"),
        ('\u0654', "\u0627\u0648\u064a\u06c1\u06d2\u06d5", "\u0623\u0624\u0626\u06c2\u06d3\u06c0"),
        ('\u0655', "\u0627", "\u0625"),
        ('\u3099', "うかきくけこさしすせそたちつてとはひふへほゝウカキクケコサシスセソタチツテトハヒ", "ゔがぎぐげござじずぜぞだぢづでどばびぶべぼゞヴガギグゲゴザジズゼゾダヂヅデドバビ"),
        ('\u3099', "フヘホワヰヱヲヽ", "ブベボヷヸヹヺヾ"),
        ('\u309a', "はひふへほハヒフヘホ", "ぱぴぷぺぽパピプペポ"),
    ];

    private static readonly SearchValues<char> Marks = SearchValues.Create(
        [.. Table.Select(row => row.Mark), .. Enumerable.Range(FirstVowel, NoEnding + EndingCount - FirstVowel).Select(jamo => (char)jamo)]);

    public static string Compose(string text)
    {
        if (Ascii.IsValid(text) || !text.AsSpan().ContainsAny(Marks))
        {
            return text;
        }

        var composed = new StringBuilder();
        foreach (var character in text)
        {
            if (composed.Length > 0 && (Syllable(composed[^1], character) ?? Accented(composed[^1], character)) is { } joined)
            {
                composed[^1] = joined;
            }
            else
            {
                composed.Append(character);
            }
        }

        return composed.ToString();
    }

    private static char? Accented(char letter, char mark)
    {
        foreach (var row in Table)
        {
            if (row.Mark == mark && row.Letters.IndexOf(letter) is >= 0 and var index)
            {
                return row.Composed[index];
            }
        }

        return null;
    }

    /// <summary>Syllables are numbered by consonant, then by vowel, then by ending.</summary>
    private static char? Syllable(int first, int second)
    {
        var (consonant, vowel, ending) = (first - FirstConsonant, second - FirstVowel, second - NoEnding);
        if (consonant is >= 0 and < ConsonantCount && vowel is >= 0 and < VowelCount)
        {
            return (char)(FirstSyllable + (((consonant * VowelCount) + vowel) * EndingCount));
        }

        var isOpenSyllable = first is >= FirstSyllable and <= LastSyllable && (first - FirstSyllable) % EndingCount == 0;
        return isOpenSyllable && ending is > 0 and < EndingCount ? (char)(first + ending) : null;
    }
}
