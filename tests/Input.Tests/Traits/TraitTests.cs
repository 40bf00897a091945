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
    public void Text_columns_are_categories_and_constant_ones_are_skipped()
    {
        var reading =
            Covariates("perceiver,sex,site,age,score,iq\n007,f,1,20,-99,1\np2,m,1,30,4,999\np3,f,1,NA,5,2\np9,f,2,50,6,3", new() { Missing = ["-99"] });

        Assert.Equal(["age", "score", "iq"], reading.Covariates.Select(covariate => covariate.Name));
        Assert.Equal(["sex: 007=f p2=m p3=f"], reading.Categories.Select(Levels));
        Assert.DoesNotContain(reading.Warnings, warning => warning.Contains("'sex'", StringComparison.Ordinal));
        AssertWarns(reading.Warnings, "'site'", "constant");
        Assert.Equal([2, 2, 3], reading.Covariates.Select(covariate => covariate.ByPerceiver.Count));
        Assert.DoesNotContain(reading.Warnings, warning => warning.Contains("'p3'", StringComparison.Ordinal));
        AssertWarns(reading.Warnings, "'iq'", "--missing 999");
        AssertWarns(reading.Warnings, "'p9'");
    }

    [Fact]
    public void Of_two_columns_that_hold_the_names_the_documented_one_counts_and_any_other_choice_is_warned_of()
    {
        const string Rows = "\n007,p2,20\np2,p3,30\np3,007,40";
        var doubt = Covariates("subject,rater,age" + Rows).Source.Findings.Single(finding => finding.Remedies.Count > 0);

        Assert.Equal(20, Covariates("subject,rater,age" + Rows, doubt.Remedies[0].ApplyTo(new())).Covariates[0].ByPerceiver["p2"]);
        Assert.Equal(20, Covariates("subject,perceiver,age" + Rows).Covariates[0].ByPerceiver["p2"]);
    }

    [Fact]
    public void A_doubtful_number_among_the_stimuli_is_warned_of() => AssertWarns(
        GroupReader.Read(Folder.Write("traits.csv", "stimulus;group;frames\nsad;a;1.200\njoy;b;900"), Study, new(), hasModel: true).Warnings,
        "'1.200' was read with a decimal point");

    [Fact]
    public void An_id_that_lost_its_zeros_is_not_matched_unasked()
    {
        var reading = Covariates("perceiver,age\n7,20\np2,30\np3,40");

        Assert.DoesNotContain("007", reading.Covariates[0].ByPerceiver.Keys);
        AssertWarns(reading.Warnings, "If '7' is '007', use --match numbers", "3 of 3 perceivers matched");
    }

    [Theory]
    [InlineData("perceiver,age\n7,20\n8,30", "--match numbers")]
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

    [Fact]
    public void None_is_a_level_and_a_missing_code_is_not()
    {
        var path = Folder.Write("traits.csv", "perceiver,diagnosis,hand\n007,None,left\nP2,autism,right\np3,NA,unknown");
        var reading = CovariateReader.Read(path, Study, new() { Missing = ["unknown"] }, hasModel: true);

        Assert.Equal(["diagnosis: 007=None p2=autism", "hand: 007=left p2=right"], reading.Categories.Select(Levels));
        AssertMentions(Assert.Single(reading.Warnings), "'P2'");
    }

    [Fact]
    public void Text_that_is_no_category_is_skipped_and_stops_nothing()
    {
        var study = Read("perceiver,stimulus,time,rating\n" + Lines(6, i => $"p{i},sad,0,1")).Study;
        var path = Folder.Write("traits.csv", "perceiver,age,remark,room\n" + Lines(7, i => $"p{i % 6},{i % 6},remark {i % 6},room {i / 4}"));
        var reading = CovariateReader.Read(path, study, new());

        Assert.Empty(reading.Categories);
        AssertWarns(reading.Warnings, "'remark'", "nearly everybody");
        AssertWarns(reading.Warnings, "'room'", "rows of 'p0'");
    }

    [Fact]
    public void The_other_columns_of_the_stimuli_are_read_and_their_faults_are_told_with_no_model_too()
    {
        var path = Folder.Write("traits.csv", "stimulus,Group,speaker,length,year\nsad,1,ann,60,2020\njoy,2,bo,90.5,soon");
        var reading = GroupReader.Read(path, Study, new());

        Assert.Equal(["Group: sad=1 joy=2", "speaker: sad=ann joy=bo"], reading.Categories.Select(Levels));
        Assert.Equal(("length", 90.5), (Assert.Single(reading.Covariates).Name, reading.Covariates[0].ByPerceiver["joy"]));
        AssertWarns(reading.Warnings, "'year'", "'soon' is not a number");
        AssertWarns(GroupReader.Read(path, Study, new(), hasModel: true).Warnings, "'year'", "'soon' is not a number");
    }

    [Fact]
    public void With_a_model_the_stimuli_need_no_group()
    {
        var reading = GroupReader.Read(Folder.Write("traits.csv", "stimulus,speaker,mood\nsad,a,low\njoy,b,high"), Study, new(), hasModel: true);

        Assert.Null(reading.Groups);
        Assert.Equal(["speaker", "mood"], reading.Categories.Select(category => category.Name));
    }

    private static string Levels(TraitColumn column) => $"{column.Name}: {string.Join(' ', column.ByName.Select(entry => $"{entry.Key}={entry.Value}"))}";

    private CovariateReading Covariates(string text, InputOptions? options = null) =>
        CovariateReader.Read(Folder.Write("traits.csv", text), Study, options ?? new());

    private GroupReading Groups(string text, InputOptions? options = null) => GroupReader.Read(Folder.Write("traits.csv", text), Study, options ?? new());
}
