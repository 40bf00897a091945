using Empalign.Core.Curves;

namespace Empalign.Core.Tests.Curves;

public class ReferenceSplineTests
{
    private static readonly Dictionary<string, Ratings> Points = RatingFiles.Read(TestData.Fixture("reference/spline/points.csv"), "case");
    private static readonly ILookup<string, CsvRow> Fitted = CsvRow.ReadAll(TestData.Fixture("reference/spline/fitted.csv")).ToLookup(row => row["case"]);

    public static TheoryData<string> Cases => [.. Points.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_given_spar_matches_R(string name)
    {
        var spline = SmoothingSpline.Fit(Points[name].TimesSeconds, Points[name].Values, spar: 0.5);

        Assert.NotEmpty(Fitted[name]);
        Assert.All(Fitted[name], row => Assert.Equal(row.Number("at_spar_half"), spline.ValueAt(row.Number("time")), 1e-8));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_default_search_matches_R(string name)
    {
        var spline = SmoothingSpline.Fit(Points[name].TimesSeconds, Points[name].Values);

        Assert.All(Fitted[name], row => Assert.Equal(row.Number("default"), spline.ValueAt(row.Number("time")), 1e-3));
        Assert.Equal(Fitted[name].First().Number("default_df"), spline.DegreesOfFreedom, 1e-2);
    }
}
