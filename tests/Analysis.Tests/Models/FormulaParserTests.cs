using Empalign.Analysis.Models;

namespace Empalign.Analysis.Tests.Models;

public sealed class FormulaParserTests
{
    private static readonly ScoredStudy Study = new[] { "a", "b", "c", "d", "diagnosis", "group", "age (years)", "my score", "in", "2nd" }
        .Aggregate(ScoredStudy.Complete(2, 2, "1", "2"), (study, column) => study.Perceivers(column, "x y"))
        .Stimuli("group", "x y");

    // From R's attr(terms(~ …), "term.labels").
    [Theory]
    [InlineData("a*b*c+d", "a b c d a:b a:c b:c a:b:c")]
    [InlineData("b:a+a+b", "a b b:a")]
    [InlineData("a * (b + c) * d", "a b c d a:b a:c a:d b:d c:d a:b:d a:c:d")]
    [InlineData("a + a:a + a", "a")]
    [InlineData("1", "")]
    public void Terms_have_Rs_names_and_order(string model, string labels)
    {
        var formula = Study.Parse(model);

        Assert.Equal(labels, string.Join(' ', formula.Terms.Select(formula.Label)));
    }

    [Theory]
    [InlineData(" my score*'age (years)' ", "`my score` * `age (years)`")]
    [InlineData("in+`2nd`", "`in` + `2nd`")]
    [InlineData("session+factor( a )", "factor(session) + factor(a)")]
    [InlineData("factor(session)", "factor(session)")]
    public void Names_are_spelt_as_R_needs_them(string model, string inR) => Assert.Equal(inR, Study.Parse(model).InR);

    [Theory]
    [InlineData("diagnsois * session", "Did you mean 'diagnosis'?")]
    [InlineData("Diagnosis", "Did you mean 'diagnosis'?")]
    [InlineData("visit", "Did you mean 'session'?")]
    [InlineData("group", "the perceivers' covariate or the column of the stimuli file")]
    [InlineData("a + a:b", "cannot be tested without 'b'")]
    [InlineData("fisher_z ~ a", "predictors alone")]
    [InlineData("a + (1 | perceiver)", "has a random intercept already")]
    [InlineData("a + (a | b)", "no random slope")]
    [InlineData("a * (1 | b)", "predictors alone")]
    [InlineData("a + stimulus", "random intercept already")]
    [InlineData("log(a)", "the only function is factor()")]
    [InlineData("a +", "a column's name at the end")]
    [InlineData("a ** b", "a column's name before '* b'")]
    [InlineData("(a + b", "a closing bracket")]
    [InlineData("a + b)", "before ')'")]
    [InlineData("`a", "never closed")]
    [InlineData("a*b*c*d*diagnosis*in*2nd", "more than 100 terms")]
    public void A_faulty_formula_is_refused_with_its_cause(string model, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormulaException>(() => Study.Parse(model)).Message);

    // From R's levels(factor(type.convert(…))), with ICU's collation.
    [Theory]
    [InlineData("b|B|a|A|Control|autism|_z|10|2|a b|a_b|ab|a-c|é|f|a.b|Z", "_z|10|2|a|A|a b|a_b|a-c|a.b|ab|autism|b|B|Control|é|f|Z")]
    [InlineData("10|02|1.50", "1.5|2|10")]
    [InlineData("true|false", "FALSE|TRUE")]
    public void Levels_have_Rs_order_and_spelling(string levels, string inR) =>
        Assert.Equal(inR, string.Join('|', RConventions.Levels(levels.Split('|')).Select(level => level.InR)));
}
