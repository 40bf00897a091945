using Empalign.Core.Curves;

namespace Empalign.Core.Tests.Curves;

public class SrvfTests
{
    [Fact]
    public void The_srvf_is_the_signed_root_of_the_slope_on_unit_time() =>
        Assert.Equal([2, Math.Sqrt(2), 0, -Math.Sqrt(8), -4], Srvf.Of([0, 1, 1, 1, -3]), (a, b) => Math.Abs(a - b) < 1e-12);

    [Fact]
    public void The_inverse_recovers_a_curve_with_an_error_that_falls_with_the_square_of_the_step()
    {
        static double Error(int cells)
        {
            double[] curve = [.. Enumerable.Range(0, cells + 1).Select(k => 3 + Math.Sin(9.0 * k / cells))];
            return Srvf.ToCurve(Srvf.Of(curve), curve[0]).Zip(curve).Max(values => Math.Abs(values.First - values.Second));
        }

        Assert.InRange(Error(300), 0, 1e-3);
        Assert.Equal(100, Error(300) / Error(3000), 1.0);
    }

    [Fact]
    public void A_short_or_broken_curve_is_refused()
    {
        Assert.Throws<ArgumentException>(() => Srvf.Of([1]));
        Assert.Throws<ArgumentException>(() => Srvf.Of([1, double.NaN]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Srvf.ToCurve([1, 2], double.NaN));
    }
}
