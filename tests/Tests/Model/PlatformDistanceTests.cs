using Jerboa.Tests.Checking;

namespace Jerboa.Tests.Model;

/// <summary>Distances in space against brute force, for seeded shapes.</summary>
public class PlatformDistanceTests
{
    [Test]
    public void APointIsAsFarAsTheNearestPointOfTheSolid()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            var (platform, point) = (random.Polygon(default, 0.3), random.Vector(0.6));
            var (distance, away) = platform.Nearest(point);
            if (platform.Covers(point.X, point.Y) && platform.Over(point) < 0)
            {
                Assert.That(distance, Is.Negative);
                continue;
            }

            // A point of a convex solid is the nearest exactly when all of the solid lies behind it.
            var nearest = point - distance * away;
            double ahead = platform.Corners.ToArray().Max(corner => (corner - nearest).Dot(away));
            double[] outside = [platform.Over(nearest), platform.Wall(nearest).Distance, ahead, -away.Z];
            Assert.That(outside, Has.All.LessThan(1e-9), $"{point}");
        }
    }

    [Test]
    public void TheLandscapeFindsWhatASearchOfEveryPlatformDoes()
    {
        var random = new Random(2);
        Platform[] platforms =
            [.. Enumerable.Range(0, 40).Select(_ => random.Polygon(random.Vector(2) with { Z = 0 }, random.Between(0.05, 0.5)))];
        var ground = new Landscape(platforms);
        for (int trial = 0; trial < 60; trial++)
        {
            var from = random.Vector(2.3) with { Z = random.Between(0, 0.4) };
            var rod = new Rod(from, from + random.Vector(0.2), 0.02);
            double highest = platforms.Where(each => each.Covers(from.X, from.Y)).Select(each => each.HeightAt(from.X, from.Y))
                .Append(double.NegativeInfinity).Max();
            double gap = Samples(rod).Min(point => platforms.Min(each => each.Nearest(point).Distance)) - rod.Radius;
            Assert.That(ground.HeightAt(from.X, from.Y), Is.EqualTo(highest));
            Assert.That(
                ground.Nearest(rod, 0.3).Distance, gap > 0 ? Is.EqualTo(Math.Min(gap, 0.3)).Within(2e-4) : Is.Negative, $"{rod}");
        }
    }

    [Test]
    public void TwoCapsulesAreAsFarApartAsTheirNearestSamples()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 60; trial++)
        {
            Rod one = new(random.Vector(1), random.Vector(1), 0.1), other = new(random.Vector(1), random.Vector(1), 0.2);
            Rod[] kinds = [other, other with { To = other.From }, other with { To = other.From + one.To - one.From }];
            other = kinds[trial % kinds.Length];
            double sampled = Samples(one).Min(point => Samples(other).Min(second => (point - second).Length)) - 0.3;
            Assert.That(one.GapTo(other), Is.InRange(sampled - 0.005, sampled + 1e-12), $"{one}, {other}");
        }
    }

    private static IEnumerable<Xyz> Samples(Rod rod) => Enumerable.Range(0, 101).Select(i => rod.At(i / 100.0));
}
