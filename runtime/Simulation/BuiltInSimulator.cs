using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>
/// The planner's robot, a rigid torso on massless links, with inertia in its rotors so that legs take time to move. The ground is
/// rigid, with Coulomb friction: impulses on the feet, knees and hips come from projected Gauss-Seidel at each step.
/// </summary>
public sealed class BuiltInSimulator : Simulator
{
    /// <summary>The two feet, the two knees and the two hips; each has a normal row and then a tangent row.</summary>
    private const int Points = 6;

    /// <summary>A contact may sink this deep [m] before it is pushed out, at <see cref="Recovery"/> [1/s].</summary>
    private const double Slop = 1e-4, Recovery = 100;

    private readonly double[] mobility, before = new double[Freedoms], ahead = new double[Freedoms];
    private readonly double[] rows = new double[2 * Points * Freedoms], impulses = new double[2 * Points];
    private readonly Surface?[] touching = new Surface?[Points];

    /// <summary>Stands a robot on a terrain.</summary>
    public BuiltInSimulator(Robot robot, Terrain terrain, StanceState start, SimulatorOptions? options = null)
        : base(robot, terrain, start, options)
    {
        double rotor = 1 / MassModel.Typical(robot).RotorInertia;
        mobility = [1 / robot.Mass, 1 / robot.Mass, 1 / robot.PitchInertia, rotor, rotor, rotor, rotor];
    }

    private protected override Link? Advance(in Joints<double> motors)
    {
        // Contacts are found where the step will end, so that a planted foot is still when it does.
        Velocity.CopyTo(before, 0);
        Position.CopyTo(ahead, 0);
        Dense.Add(ahead, Step, Velocity);
        var legs = LegsAt(ahead);

        Velocity[1] -= Step * Robot.Gravity;
        for (int joint = 0; joint < Joint.Count; joint++)
        {
            Velocity[FirstJoint + joint] += Step * mobility[FirstJoint + joint] * motors[joint];
        }

        for (int point = 0; point < Points; point++)
        {
            FindContact(point, new(ahead[0], ahead[1]), legs[(Leg)(point % 2)]);
        }

        SolveContacts();
        Dense.Add(Position, Step / 2, before);
        Dense.Add(Position, Step / 2, Velocity);
        for (int foot = 0; foot < 2; foot++)
        {
            (FootForces[2 * foot], FootForces[2 * foot + 1]) = touching[foot] is { } ground
                ? (impulses[2 * foot] * ground.Normal + impulses[2 * foot + 1] * ground.Tangent) / Step
                : default;
        }

        return touching switch
        {
            [_, _, not null, ..] => Link.BackShank,
            [_, _, _, not null, ..] => Link.FrontShank,
            [.., null, null] => null,
            _ => Link.Torso,
        };
    }

    private Span<double> Row(int row) => rows.AsSpan(row * Freedoms, Freedoms);

    /// <summary>Sets a point's rows of the Jacobian if it touches, and applies its last impulses as a first guess.</summary>
    private void FindContact(int point, Vector2d centre, in LegPoints leg)
    {
        var (at, radius) = (point / 2) switch { 0 => (leg.Foot, 0), 1 => (leg.Knee, 0), _ => (leg.Hip, Robot.BodyRadius) };
        var ground = Terrain.Nearest(at, radius + 2 * Slop);
        touching[point] = ground.Distance - radius < Slop / 2 ? ground with { Distance = ground.Distance - radius } : null;
        for (int row = 2 * point; row < 2 * point + 2; row++)
        {
            var direction = row % 2 == 0 ? ground.Normal : ground.Tangent;
            var jacobian = Row(row);
            int hip = FirstJoint + 2 * (point % 2);
            jacobian.Clear();
            (jacobian[0], jacobian[1], jacobian[2]) = (direction.X, direction.Z, (at - centre).Wedge(direction));
            (jacobian[hip], jacobian[hip + 1]) =
                ((at - leg.Hip).Wedge(direction), point < 2 ? (at - leg.Knee).Wedge(direction) : 0);
            double guess = touching[point] is null ? 0 : impulses[row];
            impulses[row] = 0;
            Push(row, guess);
        }
    }

    private void SolveContacts()
    {
        double change = double.PositiveInfinity;
        for (int sweep = 0; sweep < 100 && change > 1e-6 * Robot.Weight * Step; sweep++)
        {
            change = 0;
            for (int point = 0; point < Points; point++)
            {
                if (touching[point] is { } ground)
                {
                    change += Relax(2 * point, Recovery * Math.Max(0, -ground.Distance - Slop), 0, double.PositiveInfinity);
                    double grip = Robot.Friction * impulses[2 * point];
                    change += Relax(2 * point + 1, 0, -grip, grip);
                }
            }
        }
    }

    /// <summary>
    /// Changes one impulse, within bounds, toward giving its row a speed [m/s]. Returns the size of the change.
    /// </summary>
    private double Relax(int row, double speed, double least, double most)
    {
        var jacobian = Row(row);
        double yielding = 0;
        for (int i = 0; i < Freedoms; i++)
        {
            yielding += mobility[i] * jacobian[i] * jacobian[i];
        }

        double old = impulses[row];
        Push(row, Math.Clamp(old + (speed - Dense.Dot(jacobian, Velocity)) / yielding, least, most));
        return Math.Abs(impulses[row] - old);
    }

    private void Push(int row, double impulse)
    {
        for (int i = 0; i < Freedoms; i++)
        {
            Velocity[i] += mobility[i] * rows[row * Freedoms + i] * (impulse - impulses[row]);
        }

        impulses[row] = impulse;
    }
}
