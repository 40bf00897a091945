using System.Text;
using System.Text.RegularExpressions;
using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Models;

/// <summary>Reads the part of R's formulas that has names, factor(name), +, *, :, brackets and (1 | name). The terms come out in R's order.</summary>
internal sealed partial class FormulaParser(string text, PredictorCatalog catalog)
{
    private const int LongestText = 1000;
    private const int MostTerms = 100;
    private const string Operators = "+*:()";
    private const string Quotes = "`'\"";

    private readonly List<Predictor> _predictors = [];
    private readonly List<Predictor> _groupings = [];
    private readonly StringBuilder _inR = new();
    private int _at;

    /// <exception cref="FormulaException">The text is no such formula of the catalog's columns.</exception>
    public static Formula Parse(string text, PredictorCatalog catalog)
    {
        if (text.Length > LongestText)
        {
            throw new FormulaException($"it is longer than {LongestText} characters.");
        }

        return new FormulaParser(text, catalog).Whole();
    }

    private static List<Term> Gather(IEnumerable<Term> terms)
    {
        List<Term> distinct = [.. terms.Distinct()];
        return distinct.Count <= MostTerms ? distinct : throw new FormulaException($"it has more than {MostTerms} terms. Use + in place of some *.");
    }

    private static IEnumerable<Term> Interactions(List<Term> left, List<Term> right) => left.SelectMany(_ => right, (a, b) => a.With(b));

    private Formula Whole()
    {
        var terms = Parts();
        if (Peek() is not null)
        {
            throw Unexpected("+, * or :");
        }

        var formula = new Formula(terms.Count == 0 ? "1" : _inR.ToString(), _predictors, [.. terms.OrderBy(term => term.Order)]) { Groupings = _groupings };
        foreach (var term in formula.Terms.Where(term => term.Order > 1))
        {
            var lacking = term.Predictors.Reverse().Select(index => term.Without(Term.Of(index))).Except(terms).ToList();
            if (lacking.Count > 0)
            {
                throw new FormulaException(
                    $"the interaction {Phrase.Quote(formula.Words(term))} cannot be tested without {Phrase.Names(lacking.Select(formula.Words))}. "
                    + "Write * in place of : to include its parts.");
            }
        }

        return formula;
    }

    /// <summary>The outermost sum, where alone the intercepts may stand.</summary>
    private List<Term> Parts()
    {
        List<Term> terms = [];
        do
        {
            if (Take(RandomIntercept()))
            {
                _groupings.Add(Grouping());
            }
            else if (!Take(FixedIntercept()))
            {
                _inR.Append(terms.Count > 0 ? " + " : "");
                terms = Gather([.. terms, .. Product()]);
            }
        }
        while (Take('+', ""));

        return terms;
    }

    private List<Term> Sum()
    {
        var terms = Product();
        while (Take('+', " + "))
        {
            terms = Gather([.. terms, .. Product()]);
        }

        return terms;
    }

    private List<Term> Product()
    {
        var terms = Interaction();
        while (Take('*', " * "))
        {
            var right = Interaction();
            terms = Gather([.. terms, .. right, .. Interactions(terms, right)]);
        }

        return terms;
    }

    private List<Term> Interaction()
    {
        var terms = Operand();
        while (Take(':', ":"))
        {
            terms = Gather(Interactions(terms, Operand()));
        }

        return terms;
    }

    private List<Term> Operand()
    {
        if (Take('(', "("))
        {
            var inner = Sum();
            Close(")");
            return inner;
        }

        var name = Name();
        var predictor = Take('(', "") ? Called(name) : Plain(name);
        _inR.Append(predictor.InR);
        if (!_predictors.Exists(known => known.InR == predictor.InR))
        {
            _predictors.Add(predictor);
        }

        return _predictors.Count <= Term.MostPredictors
            ? [Term.Of(_predictors.FindIndex(known => known.InR == predictor.InR))]
            : throw new FormulaException($"it has more than {Term.MostPredictors} columns.");
    }

    private Predictor Grouping()
    {
        var name = Name();
        var category = Take('(', "") ? Called(name) : catalog.Find(name).AsFactor();
        return Take(')', "") ? category : throw new FormulaException("give each random intercept one column, as in (1 | site) + (1 | family).");
    }

    // An order is kept with a run, and must not silently turn a later model's slope into a comparison of levels.
    private Predictor Plain(string name) => catalog.Find(name) is { IsOrderedNumbers: false } predictor
        ? predictor
        : throw new FormulaException(
            $"{Phrase.Quote(name)} holds numbers, but its levels are ordered. Write factor({RConventions.Spell(name)}), or drop its order.");

    private Predictor Called(string function)
    {
        if (function != "factor")
        {
            throw new FormulaException(
                $"a bracket follows {Phrase.Quote(function)}, but the only function is factor(). "
                + "Compute any other in the file itself, and put a name that has brackets in quotes.");
        }

        var predictor = catalog.Find(Name()).AsFactor();
        Close("");
        return predictor;
    }

    /// <summary>A name runs to the next operator, spaces and all, unless it is in quotes.</summary>
    private string Name()
    {
        if (Peek() is not { } first || Operators.Contains(first))
        {
            throw Unexpected("a column's name");
        }

        if (Quotes.Contains(first))
        {
            var close = text.IndexOf(first, _at + 1);
            var quoted = close > 0 ? text[(_at + 1)..close] : throw new FormulaException($"the quote {first} is never closed.");
            _at = close + 1;
            return quoted;
        }

        var name = string.Concat(text.Skip(_at).TakeWhile(letter => !Operators.Contains(letter)));
        _at += name.Length;
        var isMoreOfR = name.AsSpan().ContainsAny('~', '|') || name.Trim() is "0" or "1";
        return isMoreOfR
            ? throw new FormulaException(
                "give the predictors alone, as in diagnosis * session + age. The outcome and the usual intercepts are added for you. "
                + "You may add a random intercept, as in + (1 | site), but no random slope.")
            : name.TrimEnd();
    }

    private char? Peek()
    {
        while (_at < text.Length && char.IsWhiteSpace(text[_at]))
        {
            _at++;
        }

        return _at < text.Length ? text[_at] : null;
    }

    private bool Take(char symbol, string inR)
    {
        if (Peek() != symbol)
        {
            return false;
        }

        _at++;
        _inR.Append(inR);
        return true;
    }

    private bool Take(Regex pattern)
    {
        var match = pattern.Match(text, _at);
        _at += match.Length;
        return match.Success;
    }

    private void Close(string inR)
    {
        if (!Take(')', inR))
        {
            throw Unexpected("a closing bracket");
        }
    }

    [GeneratedRegex(@"\G\s*\(\s*1\s*\|")]
    private static partial Regex RandomIntercept();

    [GeneratedRegex(@"\G\s*1\s*(?=\+|\z)")]
    private static partial Regex FixedIntercept();

    private FormulaException Unexpected(string wanted) =>
        new(_at < text.Length ? $"it needs {wanted} before {Phrase.Quote(text[_at..])}." : $"it needs {wanted} at the end.");
}
