using System.Collections.Concurrent;

namespace Jerboa.Support;

/// <summary>
/// A valid plan that leaves the plane, with no planner: the torso shifts and turns every way over four rolling feet, each on a
/// slope of its own. Its curves are fitted to the model's exact motion.
/// </summary>
internal sealed class Sway
{
    /// <summary>[s]</summary>
    private const double Duration = 0.8;

    /// <summary>Runge-Kutta steps to any instant, which leave the joints some 1e-10 rad off.</summary>
    private const int Steps = 100;

    private static readonly Xyz[] Normals =
        [new Xyz(0.1, 0.2, 1).Unit(), new Xyz(-0.15, 0, 1).Unit(), new(0, 0, 1), new Xyz(0.05, -0.1, 1).Unit()];

    private readonly SpatialModel model;
    private readonly Bezier[] torso, rates, accelerations;
    private readonly ConcurrentDictionary<double, (SpatialCoordinates Posture, Xyz[] Forces)> known = [];

    private Sway(Robot robot)
    {
        model = SpatialModel.Of(robot);
        torso =
        [
            Path(1, 0.05, -0.02), Path(2, -0.06, 0.02), Path(model.Standing.Position.Z, -0.05, -0.02),
            Path(0, 0.3, -0.1), Path(0, -0.2, 0.1), Path(2.5, 0.4, 0.2),
        ];
        rates = Array.ConvertAll(torso, curve => curve.Derivative(Duration));
        accelerations = Array.ConvertAll(rates, curve => curve.Derivative(Duration));

        static Bezier Path(double start, double through, double end) => new Bezier(0, 0, 0, through, end, end, end) + start;
    }

    public static Plan Go2 { get; } = Of(BodyHop.Go2.Robot);

    public static Plan Of(Robot robot) => new Sway(robot).Plan();

    private Plan Plan()
    {
        var first = At(0).Posture;
        var body = new SpatialBody(model, first);
        var feet = new PlantedFoot[SpatialModel.Feet];
        var middle = first.Position;
        foreach (var (foot, normal) in Normals.Index())
        {
            var force = Bezier3.Of(axis => BodyHop.Fit(s => At(s).Forces[foot][axis]));
            feet[foot] = new(first.Position + body[foot].Sole(normal), normal, force);
            middle += 1.0 / feet.Length * body[foot].Foot;
        }

        var joints = Enumerable.Range(torso.Length, SpatialCoordinates.Count - torso.Length)
            .Select(index => BodyHop.Fit(s => At(s).Posture[index]));
        var phase = new SpatialPhase(Duration, [.. torso, .. joints], [.. feet]);
        var space = new ScenarioSpace(
            new(feet.Select(PlatformUnder)),
            new(middle.X, middle.Y, first.Angles.Heading),
            new(new(0.9, 1.1), new(1.9, 2.1), new(2.6, 2.8)));
        return new()
        {
            Robot = model.Robot,
            Scenario = StraightSection.Under(space),
            ArtifactHash = "",
            Formulation = Formulation.Full,
            Trajectory = new(model.Robot, [phase.ToPhase()]),
        };
    }

    private static Platform PlatformUnder(PlantedFoot foot)
    {
        var ahead = Xyz.Axis(1).Cross(foot.Normal).Unit();
        return new(Platform.Rectangle(foot.Contact, 0.1, 0.1, new(ahead, foot.Normal.Cross(ahead), foot.Normal)));
    }

    private (SpatialCoordinates Posture, Xyz[] Forces) At(double s) => known.GetOrAdd(s, _ =>
    {
        var posture = model.Standing;
        double h = s / Steps, dt = h * Duration;
        for (int step = 0; step < Steps; step++)
        {
            var a = Rolling(step * h, posture).Rates;
            var b = Rolling((step + 0.5) * h, Plus(posture, dt / 2, a)).Rates;
            var c = Rolling((step + 0.5) * h, Plus(posture, dt / 2, b)).Rates;
            var d = Rolling((step + 1) * h, Plus(posture, dt, c)).Rates;
            posture = Plus(posture, dt / 6, Plus(Plus(a, 2, Plus(b, 1, c)), 1, d));
        }

        var movement = Rolling(s, posture);
        return (movement.Posture, LeastForces(movement));
    });

    private static SpatialCoordinates Plus(SpatialCoordinates sum, double k, in SpatialCoordinates other)
    {
        Dense.Add(sum, k, other);
        return sum;
    }

    /// <summary>The movement at s, with the joints of a posture.</summary>
    private SpatialMovement Rolling(double s, in SpatialCoordinates posture)
    {
        var movement = new SpatialMovement { Posture = posture };
        for (int i = 0; i < torso.Length; i++)
        {
            (movement.Posture[i], movement.Rates[i], movement.Accelerations[i]) =
                (torso[i].At(s), rates[i].At(s), accelerations[i].At(s));
        }

        var moving = FreeBody.Of(movement);
        var body = new SpatialBody(model, movement.Posture);
        foreach (var (foot, normal) in Normals.Index())
        {
            movement.Rates.SetJoints(foot, body[foot].RollingRates(moving.Velocity, normal));
            movement.Accelerations.SetJoints(foot, body[foot].RollingAccelerations(moving, movement.Rates.Joints(foot), normal));
        }

        return movement;
    }

    /// <summary>The forces of least squares that give the needed wrench: each is a + b x its sole.</summary>
    private Xyz[] LeastForces(in SpatialMovement movement)
    {
        var body = new SpatialBody(model, movement.Posture);
        Xyz[] soles = [.. Normals.Select((normal, foot) => body[foot].Sole(normal))];
        double[] matrix = new double[Vector6.Count * Vector6.Count], field = new double[Vector6.Count];
        for (int row = 0; row < Vector6.Count; row++)
        {
            soles.Select(sole => Vector6.Applied(sole, Vector6.Unit(row).At(sole))).Aggregate((one, other) => one + other)
                .CopyTo(matrix.AsSpan(row * Vector6.Count));
        }

        body.InverseDynamics(FreeBody.Of(movement).Weighed(), movement.Rates, movement.Accelerations, out _).CopyTo(field);
        Dense.Solve(matrix, field);
        return Array.ConvertAll(soles, sole => Vector6.Of(field).At(sole));
    }
}
