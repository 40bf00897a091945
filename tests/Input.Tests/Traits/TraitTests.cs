using Empalign.Analysis.Studies;

namespace Empalign.Input.Tests.Traits;

public sealed class TraitTests : ReadingTest
{
    private Study Study => Read("perceiver,stimulus,time,rating\n007,sad,0,1\np2,sad,0,1\np3,joy,0,1\n").Study;

    [Theory]
    [InlineData("perceiver,empathy\n007,1.5\np2,2\np3,3")]
    [InlineData("\ufeffsep=;\r\nSurvey, wave 1\r\n\r\nempathy; Participant ID \r\n1,5;007\r\n;\r\n2;p2\r\n3;p3\r\n")]
    [InlineData("\"\",\"who\",\"empathy\"\n\"1\",\"007\",1.5\n\"2\",\"p2\",2\n\"3\",\"p3\",3")]
    [InlineData("\"empathy\"\n\"007\",1.5\n\"p2\",2\n\"p3\",3")]
    [InlineData("perceiver,empathy\n-,-\n007,1.5\np2,2\np3,3\np3,3")]
    [InlineData("id,subject,empathy\n1,007,1.5\n2,P2,2\n3,p3,3\n4,p9,4")]
    public void Covariates_are_read_in_any_spelling(string text)
    {
        var covariate = Assert.Single(Covariates(text).Covariates);

        Assert.Equal("empathy", covariate.Name);
        Assert.Equal(new Dictionary<string, double> { ["007"] = 1.5, ["p2"] = 2, ["p3"] = 3 }, covariate.ByPerceiver);
    }

    [Fact]
    public void Text_and_constant_columns_are_skipped_and_missing_perceivers_are_counted_and_named()
    {
        var reading =
            Covariates("perceiver,sex,site,age,score,iq\n007,f,1,20,-99,1\np2,m,1,30,4,999\np3,f,1,NA,5,2\np9,f,2,50,6,3", new() { Missing = ["-99"] });

        Assert.Equal(["age", "score", "iq"], reading.Covariates.Select(covariate => covariate.Name));
        AssertWarns(reading.Warnings, "'sex'", "text");
        AssertWarns(reading.Warnings, "'site'", "constant");
        AssertWarns(Gaps(reading), "no 'age' for 1 perceiver", "'p3'");
        AssertWarns(Gaps(reading), "no 'score' for 1 perceiver", "'007'");
        Assert.DoesNotContain(reading.Warnings, warning => warning.Contains("'p3'", StringComparison.Ordinal));
        AssertWarns(reading.Warnings, "'iq'", "--missing 999");
        AssertWarns(reading.Warnings, "'p9'");
    }

    [Fact]
    public void An_id_that_lost_its_zeros_is_explained_and_not_matched()
    {
        var reading = Covariates("perceiver,age\n7,20\np2,30\np3,40");

        Assert.DoesNotContain("007", reading.Covariates[0].ByPerceiver.Keys);
        AssertWarns(reading.Warnings, "'7' is not '007'", "leading zeros");
        AssertWarns(Gaps(reading), "no 'age' for 1 perceiver", "'007'");
    }

    [Theory]
    [InlineData("perceiver,age\n7,20\n8,30", "leading zeros")]
    [InlineData("perceiver,age\n007,20\np2,3O\np3,40", "row 3, column 2 ('age')")]
    [InlineData("perceiver,age\n007,20\n007,21", "also on row 2")]
    [InlineData("perceiver,age,age\n007,20,21", "same header")]
    [InlineData("perceiver,income\n007,\"1,234\"\np2,900", "--decimal")]
    [InlineData("height,age\n170,20\n180,30", "--columns covariates.perceiver=NAME")]
    [InlineData("007,20\np2,30", "needs a header")]
    [InlineData("", "needs a header")]
    public void Covariates_that_would_be_misread_are_refused(string text, string cause) => AssertMentions(Refusal(() => Covariates(text)), "traits.csv", cause);

    [Fact]
    public void Positions_meant_for_the_ratings_do_not_apply_to_covariates() =>
        Assert.Equal(30, Covariates("age,perceiver\n20,007\n30,p2", new() { Columns = "perceiver=1,time=2" }).Covariates.Single().ByPerceiver["p2"]);

    [Theory]
    [InlineData("stimulus,group\nsad,none\njoy,high", null)]
    [InlineData("Clips, by mood\nGroup;Video;length\nnone;sad.mp4;60\nhigh;JOY;90", null)]
    [InlineData("clip\tvalence\nsad\tnone\njoy\thigh\ncalm\tlow", null)]
    [InlineData("stimulus,speaker,mood\nsad,a,none\njoy,b,high", "group=mood")]
    public void Groups_are_read_in_any_spelling(string text, string? columns) =>
        Assert.Equal(new Dictionary<string, string> { ["sad"] = "none", ["joy"] = "high" }, Groups(text, new() { Columns = columns }).Groups);

    [Theory]
    [InlineData("stimulus,speaker,mood\nsad,a,low", "--columns group=speaker")]
    [InlineData("stimulus,group\nsad,low\nsad,high", "both 'low' and 'high'")]
    [InlineData("stimulus,group\ncalm,low", "is a stimulus of the study")]
    public void Groups_that_would_be_misread_are_refused(string text, string cause) => AssertMentions(Refusal(() => Groups(text)), cause);

    [Fact]
    public void A_stimulus_without_a_group_is_named() => AssertWarns(Groups("stimulus,group\nsad,low\njoy,NA").Warnings, "no group to 1 stimulus", "'joy'");

    private static List<string> Gaps(CovariateReading reading) => [.. reading.Gaps.Select(gap => gap.ToString())];

    private CovariateReading Covariates(string text, InputOptions? options = null) =>
        CovariateReader.Read(Folder.Write("traits.csv", text), Study, options ?? new());

    private GroupReading Groups(string text, InputOptions? options = null) => GroupReader.Read(Folder.Write("traits.csv", text), Study, options ?? new());
}
