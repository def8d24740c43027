namespace Jerboa.Tests.Model;

public class KinematicsTests
{
    private static readonly Robot Ding = Robot.Load(Checkout.RobotFile("ding2020"));

    [Test]
    public void ARightAngledBackwardKneeHasItsClosedForm()
    {
        var points = Ding.Points(Leg.Front, new(1, 2, 0), new(Math.PI / 2, -Math.PI / 2));
        Assert.That(
            (points.Knee - new Vector2d(1.01, 2)).Length + (points.Foot - new Vector2d(1.01, 1.86)).Length, Is.LessThan(1e-12));
        Assert.That(points.Torque(new(0, 10)).Hip, Is.EqualTo(-1.4).Within(1e-12));
        Assert.That(points.Torque(new(10, 0)).Knee, Is.EqualTo(1.4).Within(1e-12));
    }

    [Test]
    public void InverseKinematicsAndTheJacobianUndoTheForwardOnes([Range(1, 10)] int seed, [Values] Leg leg)
    {
        var random = new Random(seed);
        var robot = Courses.Variant(Ding, random);
        var pose = new Pose(random.NextDouble(), random.NextDouble(), random.NextDouble() - 0.5);
        var angles = new HipKnee(random.NextDouble() - 0.5, robot.KneeSign(leg) * (0.3 + 2 * random.NextDouble()));
        var points = robot.Points(leg, pose, angles);
        var back = robot.Angles(leg, pose, points.Foot);
        var rates =
            points.JointRates((robot.Points(leg, pose, new(angles.Hip + 2e-7, angles.Knee - 3e-7)).Foot - points.Foot) / 1e-7);
        double[] found = [back.Hip, back.Knee, rates.Hip, rates.Knee], expected = [angles.Hip, angles.Knee, 2, -3];
        Assert.That(found, Is.EqualTo(expected).Within(1e-4));
    }
}
