using System.Text.RegularExpressions;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Formats;

namespace Empalign.Input.Traits;

/// <summary>Matches the names in a covariates or stimuli file to the study's: exactly, or else by spelling, or else under --match by their numbers.</summary>
internal sealed partial class RowNames(HashSet<string> names, string noun, bool matchesByNumber)
{
    private readonly ILookup<string, string> _namesBySpelling = names.ToLookup(LooseName.Key);
    private readonly ILookup<string?, string> _namesByNumber = names.ToLookup(NumberIn);

    public bool Contains(string text) => names.Contains(text);

    public bool Resembles(string text) => _namesBySpelling.Contains(LooseName.Key(text));

    public bool CouldMatch(string text) => Resembles(text) || (matchesByNumber && HasNumberOfStudy(text));

    /// <summary>The study's name for each name in the file that has one. The others are reported.</summary>
    public Dictionary<string, string> Match(Dictionary<string, int> rowCounts, string path, string column, Findings findings)
    {
        var bySpelling = MatchBySpelling(rowCounts.Keys, path, findings);

        // For each number that both sides have and some row still needs: the rows' names that hold it, and then the study's.
        var holdersByIsOneToOne = rowCounts.Keys.Where(HasNumberOfStudy).GroupBy(NumberIn)
            .Where(rows => !rows.All(bySpelling.ContainsKey))
            .Select(rows => rows.Concat(_namesByNumber[rows.Key]).ToList())
            .ToLookup(holders => holders.Count == 2);
        var byNumber = holdersByIsOneToOne[true].ToDictionary(pair => pair[0], pair => pair[1]);
        var byEither = bySpelling.Concat(byNumber).ToDictionary();
        foreach (var (text, name) in byNumber.Take(matchesByNumber ? 1 : 0))
        {
            findings.Warn(Severity.Formality, path, $"{Phrase.Count(byNumber.Count, "name")} in {column} matched by number: {Taken(text, name)}.");
        }

        if (matchesByNumber && byNumber.Count == 0)
        {
            findings.Warn(Severity.Formality, path, "--match was not used for it, because no name was matched by its number alone.");
        }

        var matches = matchesByNumber ? byEither : bySpelling;
        var strangers = rowCounts.Keys.Where(text => !matches.ContainsKey(text)).ToList();
        var sharing = matchesByNumber ? holdersByIsOneToOne[false].FirstOrDefault() : null;
        var reason = sharing is null ? "" : $" A number that several names hold matches none, as with {Phrase.Names(sharing.Distinct())}.";
        Remedy[] remedies = byEither.Count > matches.Count ? [Offer(byNumber.First(), byEither)] : [];
        if (matches.Count == 0)
        {
            var (found, wanted) = (strangers.Count == 0 ? "none" : Phrase.Names(strangers, 4), Phrase.Names(names.Order(NameOrder.Instance), 4));
            findings.Problem(path, $"no name in {column} is a {noun} of the study. It has {found}, and the ratings have {wanted}.{reason}", remedies);
        }
        else if (strangers.Count > 0)
        {
            var rows = Phrase.Count(strangers.Sum(text => rowCounts[text]), "row");
            findings.Warn(Severity.Omission, path, $"{rows} left out for naming no {noun} of the study: {Phrase.Names(strangers)}.{reason}", remedies);
        }

        return matches;
    }

    /// <summary>Without leading zeros. Null if the name holds no number, or several.</summary>
    private static string? NumberIn(string name) =>
        OneNumber().Match(LooseName.Stem(name)) is { Success: true } match ? match.Groups["digits"].Value.TrimStart('0') : null;

    /// <summary>SPSS writes 7 as 7.00, and -99 is a code for nobody.</summary>
    [GeneratedRegex("^(?!-[0-9])[^0-9]*(?<digits>[0-9]+)([.,]00?)?[^0-9]*$")]
    private static partial Regex OneNumber();

    private bool HasNumberOfStudy(string text) => NumberIn(text) is { } number && _namesByNumber.Contains(number);

    private Dictionary<string, string> MatchBySpelling(Dictionary<string, int>.KeyCollection texts, string path, Findings findings)
    {
        var matches = texts.Where(Contains).ToDictionary(text => text);
        foreach (var text in texts.Where(text => !Contains(text)))
        {
            // BIDS lists the subject of sub-01_task-film as sub-01.
            var subject = text.StartsWith(Bids.SubjectPrefix, StringComparison.Ordinal) ? text[Bids.SubjectPrefix.Length..] : text;
            List<string> fitting = Contains(subject) ? [subject] : [.. _namesBySpelling[LooseName.Key(text)]];
            if (fitting is not [var name] || texts.Contains(name))
            {
                continue;
            }

            matches[text] = name;
            if (name != subject)
            {
                findings.Warn(Severity.Formality, path, $"{Taken(text, name)}, from which it differs only in case, spacing or extension.");
            }
        }

        return matches;
    }

    private string Taken(string text, string name) => $"{Phrase.Quote(text)} was taken to be the {noun} {Phrase.Quote(name)}";

    private Remedy Offer(KeyValuePair<string, string> example, Dictionary<string, string> matches)
    {
        var all = noun == "stimulus" ? Phrase.Count(names.Count, noun, "stimuli") : Phrase.Count(names.Count, noun);
        var remedy = Remedy.Use(FlagName.Match, "numbers", $"If {Phrase.Quote(example.Key)} is {Phrase.Quote(example.Value)}");
        return remedy with { Outcome = $"{matches.Values.Distinct().Count()} of {all} matched" };
    }
}
