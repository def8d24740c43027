namespace Jerboa.Control;

/// <summary>
/// What an error now will cost by the next touch-down or rest: V = e^T P e + 2 p^T e, from the Riccati equation of the robot
/// linearised along the route. The error e is the torso's pose and the robot's momentum, less the plan's. The horizon runs
/// through single stance and flight, where feet cannot correct everything, so V makes the feet act while they still can.
/// The linear term p holds what is known to be coming: the legs' swing turning the torso, and the plan's own inconsistency.
/// </summary>
internal sealed class CostToGo
{
    private const int States = 6;

    /// <summary>Each row holds a row of P, then p for the plan's defects, then p for each kg of leg.</summary>
    private const int Width = States + 2, Defects = States, LegSwing = States + 1;

    /// <summary>Time between nodes [s], unless a phase is so slow that it would need too many.</summary>
    private const double Spacing = 1e-3, MostNodes = 2000;

    private readonly Route route;
    private readonly Robot robot;
    private readonly RodBody body;
    private readonly double arm, frequency;
    private readonly double[] value = new double[States * Width];

    /// <summary>For each stance phase, the momentum rows of the value at each node.</summary>
    private readonly float[][] nodes;

    /// <summary>For each flight, the x row of the value just after it.</summary>
    private readonly double[][] landings;

    public CostToGo(Route route, Gains gains, double aimFrequency)
    {
        (this.route, robot, frequency) = (route, route.Plan.Robot, gains.StanceFrequency);
        (body, arm, nodes) = (new(robot), ForceCost.Arm(robot), new float[route.Count][]);
        landings = new double[route.Count][];
        for (int phase = route.Count - 1; phase >= 0; phase--)
        {
            if (route.RestsAfter(phase))
            {
                Restart(2 * Math.Pow(frequency, 3), frequency * frequency, 2 * frequency);
            }
            else
            {
                if (route[phase].IsFlight)
                {
                    landings[phase] = Row(0).ToArray();

                    // Seen from take-off, this weighs an error in velocity by the aim frequency.
                    Restart(aimFrequency / Math.Pow(route[phase].Duration + 0.2 * robot.TimeScale(), 2), 0, 0.1 * frequency);
                }

                Sample end = route.Trajectory.At(phase, route.EndOf(phase));
                Sample next = route.Trajectory.At(phase + 1, route.EndOf(phase));
                Drift(Defects, (Planar)end.Pose - next.Pose, (Planar)end.Twist - next.Twist);
            }

            Sweep(phase);
        }
    }

    /// <summary>Half the gradient of V by the scaled momentum [m/s^2], in a stance phase at a time [s].</summary>
    public Planar Gradient(int phase, double time, Planar poseError, Planar momentumError, double legMass)
    {
        int count = nodes[phase].Length / (3 * Width);
        int node = Math.Clamp((int)((time - route.Trajectory.StartOf(phase)) / route[phase].Duration * count), 0, count - 1);
        Span<double> gradient = stackalloc double[3];
        for (int axis = 0; axis < 3; axis++)
        {
            var row = nodes[phase].AsSpan((3 * node + axis) * Width, Width);
            gradient[axis] = new Planar(row[0], row[1], row[2]).Dot(poseError.Scaled(arm))
                + new Planar(row[3], row[4], row[5]).Dot(momentumError.Scaled(arm)) + row[Defects] + legMass * row[LegSwing];
        }

        return new(gradient[0], gradient[1], gradient[2]);
    }

    /// <summary>
    /// How far ahead of the planned feet, relative to the torso, it is cheapest to land [m], given the other errors.
    /// </summary>
    public double BestStride(int flight, double pitchError, Planar momentumError, double legMass)
    {
        var row = landings[flight];
        double pull = row[2] * arm * pitchError + new Planar(row[3], row[4], row[5]).Dot(momentumError.Scaled(arm));
        return (pull + row[Defects] + legMass * row[LegSwing]) / row[0];
    }

    private Span<double> Row(int state) => value.AsSpan(state * Width, Width);

    private void Restart(double pose, double cross, double momentum)
    {
        Array.Clear(value);
        for (int axis = 0; axis < 3; axis++)
        {
            (Row(axis)[axis], Row(axis)[axis + 3], Row(axis + 3)[axis], Row(axis + 3)[axis + 3]) = (pose, cross, cross, momentum);
        }
    }

    private void Sweep(int phase)
    {
        bool flight = route[phase].IsFlight;
        int count = (int)Math.Ceiling(Math.Min(route[phase].Duration / (flight ? 4 * Spacing : Spacing), MostNodes));
        double step = route[phase].Duration / count, leverage = arm * robot.Mass / robot.PitchInertia;
        var unitLegs = new MassModel(robot.Mass, robot.PitchInertia, 1, 0);
        nodes[phase] = new float[flight ? 0 : count * 3 * Width];
        for (int node = count - 1; node >= 0; node--)
        {
            double time = route.Trajectory.StartOf(phase) + (node + 0.5) * step;
            var sample = route.Trajectory.At(phase, time);
            var (acceleration, needed) = (route.Acceleration(sample), route.Trajectory.WrenchAt(phase, time));
            body.Place(sample.Pose.Pitch, new(sample.Back.Angles, sample.Front.Angles));
            var momentum = body.Momentum(unitLegs, sample.Twist, new(sample.Back.Rates, sample.Front.Rates));
            var offset = sample.Back.Contact == sample.Front.Contact ? default : body.CentreOfMass(unitLegs);
            Drift(LegSwing, step * (sample.Twist - momentum),
                new(0, 0, -step * leverage / arm * offset.Wedge(acceleration.Linear)));
            Drift(Defects, default,
                step * (acceleration - new Planar(needed.Force / robot.Mass, needed.Moment / robot.PitchInertia)));
            if (!flight)
            {
                GuardKnees(sample, step);
                Control(sample, step, leverage);
                for (int i = 0; i < 3 * Width; i++)
                {
                    nodes[phase][node * 3 * Width + i] = (float)value[3 * Width + i];
                }
            }

            // Moving the centre of mass over planted feet changes their moment; momentum moves the pose.
            Couple(5, 0, step * leverage * acceleration.Z);
            Couple(5, 1, -step * leverage * acceleration.X);
            for (int axis = 0; axis < 3; axis++)
            {
                Couple(axis, axis + 3, step);
                Row(axis)[axis] += flight ? 0 : step * Math.Pow(frequency, 4);
                Row(axis + 3)[axis + 3] += flight ? 0 : step * 2 * frequency * frequency;
            }
        }
    }

    /// <summary>Adds a cost on each planted leg's knee straying toward or from the terrain: the nearer it is, the more.</summary>
    private void GuardKnees(in Sample sample, double step)
    {
        double size = robot.LegLength.Max;
        foreach (var leg in Legs.Both)
        {
            var (hip, knee, foot) = body[leg];
            var ground = Headroom(sample.Pose.Position + knee, sample.Pose.Position + foot);
            double weight = sample[leg].Contact
                ? step * Math.Pow(frequency * 0.15 * size / Math.Max(ground.Distance, 0.08 * size), 4)
                : 0;
            ReadOnlySpan<double> rise = [Rise(new(1, 0, 0)), Rise(new(0, 1, 0)), Rise(new(0, 0, 1 / arm))];
            for (int axis = 0; axis < 3; axis++)
            {
                Dense.Add(Row(axis)[..3], weight * rise[axis], rise);
            }

            double Rise(Planar move) =>
                ground.Normal.Dot(move.At(knee) + body[leg].JointRates(-move.At(foot)).Hip * LegPoints.Swept(knee - hip));
        }
    }

    /// <summary>How far a knee can move before its shank, turning about the foot, meets the terrain or a corner.</summary>
    private Surface Headroom(Vector2d knee, Vector2d foot)
    {
        var least = new Surface(double.PositiveInfinity, default);
        for (double share = 1; share > 0.2; share -= 0.25)
        {
            var ground = route.Plan.Scenario.Terrain.Nearest(foot + share * (knee - foot), robot.LegLength.Max);
            least = ground.Distance / share < least.Distance ? ground with { Distance = ground.Distance / share } : least;
        }

        return least;
    }

    /// <summary>Steps back over e += d: p += P d.</summary>
    private void Drift(int column, Planar pose, Planar momentum)
    {
        ReadOnlySpan<double> drift = [pose.X, pose.Z, arm * pose.Pitch, momentum.X, momentum.Z, arm * momentum.Pitch];
        for (int state = 0; state < States; state++)
        {
            Row(state)[column] += Dense.Dot(drift, Row(state));
        }
    }

    /// <summary>Steps back over e[to] += k e[from]: P = A^T P A and p = A^T p.</summary>
    private void Couple(int to, int from, double k)
    {
        Dense.Add(Row(from), k, Row(to));
        for (int state = 0; state < States; state++)
        {
            Row(state)[from] += k * Row(state)[to];
        }
    }

    /// <summary>Steps back over the best forces: V -= h Y^T S^-1 Y, with Y = G^T [P p] and S = R + h G^T P G.</summary>
    private void Control(in Sample sample, double step, double leverage)
    {
        const int Size = ForceCost.Size;
        Span<Planar> columns = stackalloc Planar[Size];
        foreach (var leg in Legs.Both)
        {
            if (sample[leg].Contact)
            {
                ForceCost.SetColumns(columns, leg, body[leg].Foot, leverage);
            }
        }

        Span<double> hessian = stackalloc double[Size * Size], effect = stackalloc double[Width * Size];
        ForceCost.SetHessian(hessian, columns, robot, sample);
        for (int i = 0; i < Size; i++)
        {
            for (int column = 0; column < Width; column++)
            {
                effect[column * Size + i] = columns[i].Dot(new(Row(3)[column], Row(4)[column], Row(5)[column]));
            }

            for (int j = 0; j < Size; j++)
            {
                hessian[i * Size + j] += step * columns[j].Dot(
                    new(effect[3 * Size + i], effect[4 * Size + i], effect[5 * Size + i]));
            }
        }

        Dense.Factor(hessian, Size);
        for (int column = 0; column < Width; column++)
        {
            Dense.Forward(hessian, effect.Slice(column * Size, Size));
            for (int state = 0; state <= Math.Min(column, States - 1); state++)
            {
                Row(state)[column] -= step * Dense.Dot(effect.Slice(state * Size, Size), effect.Slice(column * Size, Size));
                if (column < States)
                {
                    Row(column)[state] = Row(state)[column];
                }
            }
        }
    }
}
