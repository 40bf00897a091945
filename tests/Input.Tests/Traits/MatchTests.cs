using Empalign.Analysis.Studies;

namespace Empalign.Input.Tests.Traits;

public sealed class MatchTests : ReadingTest
{
    private static readonly InputOptions ByNumbers = new() { Match = "numbers" };

    [Theory]
    [InlineData("P01 P02 P10", "1 2 10")]
    [InlineData("007 010 000", "7 10 0")]
    [InlineData("3 4 5", "sub-03 sub-04 sub-05")]
    [InlineData("P01 P02 P10", "1.00 2.00 10.0")]
    public void Names_that_share_only_their_numbers_are_refused_and_the_offered_flag_matches_them(string perceivers, string rows)
    {
        var remedy = Assert.Single(Assert.Single(Assert.Throws<InputException>(() => Ages(perceivers, rows, new())).Findings).Remedies);
        var reading = Ages(perceivers, rows, remedy.ApplyTo(new()));

        Assert.Equal(("--match numbers", "3 of 3 perceivers matched"), (remedy.Arguments, remedy.Outcome));
        Assert.Equal([20, 21, 22], perceivers.Split(' ').Select(name => reading.Covariates[0].ByPerceiver[name]));
        Assert.Equal(Severity.Formality, Assert.Single(reading.Source.Findings).Severity);
        AssertWarns(reading.Warnings, "3 names", $"'{rows.Split(' ')[0]}' was taken to be the perceiver '{perceivers.Split(' ')[0]}'");
    }

    [Theory]
    [InlineData("P01 C01 P02 P03", "1 2 3", "P02=21 P03=22", "'1', 'C01' and 'P01'")]
    [InlineData("P01 P02 P03", "1 01 2 3", "P02=22 P03=23", "'1', '01' and 'P01'")]
    [InlineData("P01 P02", "1 P01 2", "P01=21 P02=22", "'1' and 'P01'")]
    [InlineData("P01 C01 P02", "P01 1 2", "P01=20 P02=22", "'P01', '1' and 'C01'")]
    public void An_exact_name_wins_and_a_number_that_several_names_hold_matches_none(string perceivers, string rows, string ages, string holders)
    {
        var reading = Ages(perceivers, rows, ByNumbers);

        Assert.Equal(ages, string.Join(' ', reading.Covariates[0].ByPerceiver.Select(entry => $"{entry.Key}={entry.Value}")));
        AssertWarns(reading.Warnings, "left out", "several names hold matches none", holders);
    }

    [Theory]
    [InlineData("P01 C01", "1")]
    [InlineData("d1_p2 d3_p4", "1 2 12")]
    [InlineData("P01 P05 P99", "1.5 1.000 -99")]
    [InlineData("ann bo", "cy 0")]
    public void The_flag_is_not_offered_where_it_would_match_nothing(string perceivers, string rows)
    {
        Assert.DoesNotContain("--match", Refusal(() => Ages(perceivers, rows, new())), StringComparison.Ordinal);
        AssertMentions(Refusal(() => Ages(perceivers, rows, ByNumbers)), "is a perceiver of the study");
    }

    [Fact]
    public void Stimuli_match_by_the_number_before_their_extension()
    {
        var study = Read("perceiver,stimulus,time,rating\np,clip1.mp4,0,1\np,clip1.mp4,2,2\np,clip2.mp4,0,1\np,clip2.mp4,2,3", targets: "consensus").Study;
        var path = Folder.Write("stimuli.csv", "stimulus,group\n1,low\n2,high");

        AssertMentions(Refusal(() => GroupReader.Read(path, study, new())), "--match numbers", "2 of 2 stimuli matched");
        Assert.Equal("high", GroupReader.Read(path, study, ByNumbers).Groups!["clip2.mp4"]);
    }

    [Fact]
    public void A_second_column_that_holds_the_numbers_is_warned_of()
    {
        var path = Folder.Write("traits.csv", "subject,rater,age\n1,2,20\n2,1,30");

        AssertWarns(CovariateReader.Read(path, StudyOf("P01 P02"), ByNumbers).Warnings, "'rater'", "--columns covariates.perceiver=2");
    }

    private Study StudyOf(string perceivers) =>
        Read("perceiver,stimulus,time,rating\n" + string.Concat(perceivers.Split(' ').Select(name => $"{name},sad,0,1\n"))).Study;

    /// <summary>The rows are 20, 21, 22 and so on years old.</summary>
    private CovariateReading Ages(string perceivers, string rows, InputOptions options)
    {
        var path = Folder.Write("traits.csv", "ID,age\n" + string.Concat(rows.Split(' ').Select((name, i) => $"{name},{20 + i}\n")));
        return CovariateReader.Read(path, StudyOf(perceivers), options);
    }
}
