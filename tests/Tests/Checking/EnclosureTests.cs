using Jerboa.Checking;
using static Jerboa.Tests.Checking.PlanEdits;

namespace Jerboa.Tests.Checking;

/// <summary>Bands and series hold their quantities, on random stretches of random curves of any degree.</summary>
public class EnclosureTests
{
    [Test]
    public void BandsEncloseTheirQuantities()
    {
        foreach (var (curves, slot, u, x, y) in Stretches())
        {
            Band p = curves.BandOf(slot, PhaseCurves.Pitch) + 5, q = curves.BandOf(slot, Coordinates.FirstJoint);
            (Band Band, double Value)[] pairs =
            [
                (p * q - p, (x + 5) * (y - 1)), (p.Sqrt(), Math.Sqrt(x + 5)), (p.Reciprocal(), 1 / (x + 5)),
                (q.Direction().X, Math.Cos(y)), (q.Direction().Z, -Math.Sin(y)), ((p - 5).Tanh(), Math.Tanh(x)),
            ];
            Assert.That(pairs.Where(
                pair => !(Math.Abs(pair.Band.Middle + pair.Band.Slope * u - pair.Value) <= pair.Band.Error + 1e-14)), Is.Empty);
        }
    }

    [Test]
    public void SeriesEncloseTheirQuantities()
    {
        foreach (var (curves, slot, u, x, y) in Stretches())
        {
            Series p = curves.SeriesOf(slot, PhaseCurves.Pitch), q = curves.SeriesOf(slot, Coordinates.FirstJoint);
            (Series Series, double Value)[] pairs =
            [
                (p, x), (p * q - p, x * y - x), (p * p * p * q, x * x * x * y),
                (q.Direction().X, Math.Cos(y)), (q.Direction().Z * p, -Math.Sin(y) * x),
            ];
            foreach (var (series, value) in pairs)
            {
                double sum = Enumerable.Range(0, 4)
                    .Sum(k => series.Low[k] * Math.Cos(k * Math.Acos(u)) + series.High[k] * Math.Cos((k + 4) * Math.Acos(u)));
                Assert.That(Math.Abs(sum - value) <= series.Error + 1e-14, $"{series} misses {value} at {u}");
                Assert.That(Math.Abs(series.Band.Middle + series.Band.Slope * u - value) <= series.Band.Error + 1e-14);
            }
        }
    }

    [Test]
    public void ASeriesShowsThatLargeTermsCancel()
    {
        var curves = Loaded(new(0.0), new(0, 0.3, 0.1, 0.5));
        curves.Halve(0);
        curves.Halve(1);
        var (cos, sin) = curves.SeriesOf(2, Coordinates.FirstJoint).Direction();
        Assert.That((cos * cos + sin * sin - 1).RoomFromZero(default).Lower, Is.GreaterThan(-1e-8));
    }

    [Test]
    public void TheMeanOfASeriesIsThatOfItsControlPoints()
    {
        double[] points = [3, -1, 4, 1, -5, 9, 2, -6];
        var series = Loaded(new(points), new(0.0)).SeriesOf(0, PhaseCurves.Pitch);
        Assert.That(series.Mean, Is.EqualTo(points.Average()).Within(1e-13));
    }

    [Test]
    public void TheIntegralOfASeriesEnclosesThatOfItsCurve([Values(7, 8, 12)] int mostPoints)
    {
        var random = new Random(mostPoints);
        for (int trial = 0; trial < 20; trial++)
        {
            var curve = PlanEdits.RandomCurve(random, 5, mostPoints);
            var series = Loaded(curve, new(0.0)).SeriesOf(0, PhaseCurves.Pitch).Integral(0.3);
            var exact = Loaded(curve.Integral(0.3, 0), new(0.0)).SeriesOf(0, PhaseCurves.Pitch);
            Assert.That(series.Halfway, Is.EqualTo(curve.Integral(0.3, 0).At(0.5)).Within(series.Error + 1e-14));
            Assert.That(curve.Degree > 6 || (series - exact).RoomFromZero(default).Lower > -1e-10);
        }
    }

    private static PhaseCurves Loaded(Bezier pitch, Bezier hip)
    {
        var curves = new PhaseCurves();
        curves.Load(new(1, new(new(0.0), new(0.0), pitch), new Swinging(hip, hip), new Swinging(hip, hip)), 0, 0);
        return curves;
    }

    /// <summary>Two curves halved a few times, and their values at a point u of that stretch.</summary>
    private static IEnumerable<(PhaseCurves Curves, int Slot, double U, double Pitch, double Hip)> Stretches()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            double size = Math.Pow(10, -2 * random.NextDouble()), u = trial % 5 == 0 ? 1 : 2 * random.NextDouble() - 1;
            int points = trial % 2 == 0 ? 8 : Bezier.MaxDegree + 1, slot = 0;
            Bezier pitch = RandomCurve(random, size, points);
            Bezier hip = RandomCurve(random, 3 * size, points) + (6 * random.NextDouble());
            var (curves, span) = (Loaded(pitch, hip), new Interval(0, 1));
            for (int depth = random.Next(8); depth > 0; depth--)
            {
                curves.Halve(slot);
                bool first = random.Next(2) == 0;
                slot += first ? 1 : 0;
                span = first ? span with { Max = span.Middle } : span with { Min = span.Middle };
            }

            double s = span.Middle + u * span.Width / 2;
            yield return (curves, slot, u, pitch.At(s), hip.At(s));
        }
    }
}
