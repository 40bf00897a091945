using System.CommandLine;
using System.Globalization;
using Empalign.Protocol.Network;

namespace Empalign.Cli.Options;

/// <summary>Makes flags that check their own values, and say what they take when they refuse one.</summary>
internal static class Flag
{
    public static Option<string?> Text(string name, string value, string description) =>
        Parsed(name, value, description, "a name that is not empty", text => text.Length > 0 ? text : null);

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<int?> Whole(string name, string description, int least, int most) =>
        Parsed(name, "N", description, $"a whole number from {least} to {most}", text => ToWhole(text, least, most));

    public static Option<double?> Number(string name, string value, string description, string takes, Func<double, bool> allows) =>
        Parsed(name, value, description, takes, text => ToNumber(text) is { } number && allows(number) ? number : default(double?));

    public static Option<double?> Positive(string name, string value, string description) =>
        Number(name, value, description, "a number above 0, with . as the decimal mark", number => number > 0);

    public static Option<HostAndPort?> Address(string name, string description, int? defaultPort = null) => Parsed(
        name, defaultPort is null ? "HOST:PORT" : "HOST[:PORT]", description, "HOST:PORT, such as lab-pc:7400", text => HostAndPort.Parse(text, defaultPort));

    /// <summary>A flag whose <paramref name="parse"/> returns null for a value that it refuses.</summary>
    public static Option<T?> Parsed<T>(string name, string value, string description, string takes, Func<string, T?> parse) => new(name)
    {
        Description = description,
        HelpName = value,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            var parsed = parse(result.Tokens[^1].Value);
            if (parsed is null)
            {
                result.AddError($"{name} takes {takes}, not '{result.Tokens[^1].Value}'.");
            }

            return parsed;
        },
    };

    public static string? Joined(string[]? values) => values is { Length: > 0 } ? string.Join(',', values) : null;

    /// <summary>A list that may be given in parts, so that a hint can be pasted after what was typed before.</summary>
    public static Option<string[]> Repeatable(string name, string value, string description)
    {
        var option = new Option<string[]>(name) { Description = description, HelpName = value, Arity = ArgumentArity.OneOrMore };
        option.Validators.Add(result =>
        {
            if (result.Tokens.Any(token => token.Value.Length == 0))
            {
                result.AddError($"{name} takes a name that is not empty, not ''.");
            }
        });
        return option;
    }

    public static Option<T> AsRequired<T>(this Option<T> flag)
    {
        flag.Required = true;
        return flag;
    }

    /// <summary>Lets a flag with one value be given again, so that a hint can be pasted after what was typed before.</summary>
    public static TFlag LastCounts<TFlag>(this TFlag flag)
        where TFlag : Option
    {
        flag.Arity = ArgumentArity.OneOrMore;
        return flag;
    }

    public static bool IsGiven(this ParseResult parsed, Option flag) => parsed.GetResult(flag) is { Implicit: false };

    public static int? ToWhole(string text, int least, int most) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most ? number : null;

    // Adding 0 turns −0 into 0.
    private static double? ToNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number + 0.0 : null;
}
