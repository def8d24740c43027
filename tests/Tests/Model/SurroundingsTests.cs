namespace Jerboa.Tests.Model;

public class SurroundingsTests
{
    private static readonly Robot Go2 = BodyHop.Go2.Robot;

    [Test]
    public void AStandingRobotIsAsFarFromAWallAndACeilingAsItsShapesSay()
    {
        // The chin is a disc of 0.0472 m at (0.293, -0.06), and the brow reaches 0.0325 + 0.032 m over the hips.
        double z = Go2.StandingPosture.Torso.Z;
        Terrain corner = new(
            [new(new(-1, 0), new(0.36, 0)), new(new(0.36, z - 0.05), new(1, z - 0.05))], [new(new(-1, 0.4), new(1, 0.4))]);
        var near = new Surroundings(Go2, corner).At(Go2.StandingPosture).ToArray();
        Assert.That(Least(Hazard.Terrain), Is.EqualTo(0.36 - 0.293 - 0.0472).Within(1e-9));
        Assert.That(Least(Hazard.Ceiling), Is.EqualTo(0.4 - z - 0.0645).Within(1e-9));

        double Least(Hazard hazard) => near.Where(each => each.Link == Link.Torso && each.Hazard == hazard).Min(each => each.Gap);
    }

    [Test]
    public void EverySlopeIsThatOfItsGap([Range(1, 20)] int seed)
    {
        var random = new Random(seed);
        Terrain step = new([new(new(-1, 0), new(0.3, 0)), new(new(0.3, 0.1), new(1, 0.2))], [new(new(-1, 0.45), new(1, 0.4))]);
        var surroundings = new Surroundings(Go2, step);
        var posture = new Coordinates(new(0, 0.28, 0), new(0, -2.4), new(1.8, -1.1)) + Within(0.05, 0.2);
        var move = Within(1e-8, 1e-8);
        Proximity[] before = [.. surroundings.At(posture)], after = [.. surroundings.At(posture + move)];
        Assert.That(before.Select(near => near.Hazard), Is.SupersetOf([Hazard.Stop, Hazard.Terrain, Hazard.OtherLink]));
        Assert.That(
            after.Zip(before, (moved, near) => moved.Gap - near.Gap),
            Is.EqualTo(before.Select(near => near.Slope.Dot(move))).Within(1e-12));

        Coordinates Within(double linear, double angular) => Coordinates.Of(
            [.. Enumerable.Range(0, Coordinates.Count).Select(i => (i < 2 ? linear : angular) * (2 * random.NextDouble() - 1))]);
    }
}
