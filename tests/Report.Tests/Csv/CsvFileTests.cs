using System.Globalization;
using System.Text;
using Empalign.Analysis.Tables;
using Empalign.Report.Csv;

namespace Empalign.Report.Tests.Csv;

public class CsvFileTests
{
    private static readonly TableColumn Itself = new("a", Text: row => (string)row);

    [Theory]
    [InlineData(-0.0, "0")]
    [InlineData(-1.5, "-1.5")]
    [InlineData(2.0 / 3, "0.666666666667")]
    [InlineData(0.1 + 0.2, "0.3")]
    [InlineData(10_000_000.0, "10000000")]
    [InlineData(-1.23456789012345e-300, "-1.23456789012e-300")]
    [InlineData(double.NaN, "")]
    [InlineData(double.NegativeInfinity, "")]
    [InlineData(null, "")]
    public void Numbers_have_twelve_digits_and_missing_ones_are_empty(double? value, string expected) =>
        Assert.Equal($"{expected},\n", Written(new TableColumn("a", Number: _ => value), ["row"]));

    [Fact]
    public void Numbers_get_the_same_digits_as_the_runtime_gives_them_even_at_ties_and_powers_of_ten()
    {
        var random = new Random(1);
        Span<byte> room = stackalloc byte[NumberText.LongestBytes];
        for (var i = 0; i < 200_000; i++)
        {
            var digits = (i % 4) switch
            {
                0 => random.NextDouble(),
                1 => random.Next(1, 2000) / 1000.0,
                2 => (random.NextInt64(100_000_000_000, 1_000_000_000_000) + 0.5) / 1e12,
                _ => 1 + (random.Next(-60, 60) * 1e-13) + (random.Next(-3, 4) * 1e-16),
            };
            var value = digits * Math.Pow(10, random.Next(-7, 15)) * (random.Next(2) == 0 ? 1 : -1);
            Assert.Equal(value.ToString("g12", CultureInfo.InvariantCulture), Encoding.UTF8.GetString(room[..NumberText.Write(value, room)]));
        }
    }

    [Theory]
    [InlineData("007", "007")]
    [InlineData("Zoë ν", "Zoë ν")]
    [InlineData(" #a ", " #a ")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+1", "'+1")]
    [InlineData("@a", "'@a")]
    [InlineData("-1+2", "'-1+2")]
    [InlineData("-1.5", "-1.5")]
    [InlineData("\t=1", "\"'\t=1\"")]
    [InlineData("\r=1", "\"'\r=1\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("a, \"b\"\n", "\"a, \"\"b\"\"\n\"")]
    public void Text_stays_text(string text, string expected) => Assert.Equal($"{expected},\n", Written(Itself, [text]));

    [Fact]
    public void Cells_of_any_length_survive_the_buffer()
    {
        var cells = Enumerable.Range(0, 3000).Select(i => new string('ν', i == 2000 ? 100_000 : i % 97)).ToList();
        Assert.Equal(string.Concat(cells.Select(cell => $"{cell},\n")), Written(Itself, cells));
    }

    /// <summary>The rows of a table with this column and an empty one.</summary>
    private static string Written(TableColumn column, IEnumerable<string> rows)
    {
        using var stream = new MemoryStream();
        new CsvFile(stream, [column, new TableColumn("b")]).EndWith(rows);
        return Encoding.UTF8.GetString(stream.ToArray())["a,b\n".Length..];
    }
}
