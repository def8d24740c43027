namespace Jerboa.Control;

/// <summary>
/// Learns the <see cref="MassModel"/> while the robot pushes, by recursive least squares. Each leg's joints give the force on
/// its foot; taking those forces out of the whole robot's dynamics leaves three equations, linear in the four unknowns.
/// Both sides pass the same low-pass filter, which removes the noise of differencing without bias.
/// </summary>
internal sealed class MassEstimator
{
    private const int Unknowns = 4;

    /// <summary>Time constant of each of the two filter stages [s].</summary>
    private const double Lag = 0.008;

    private readonly KalmanFilter filter = new(Unknowns);
    private readonly Planar[] rough = new Planar[Unknowns + 1], smooth = new Planar[Unknowns + 1];
    private readonly MassModel[] units;
    private readonly MassModel typical;
    private readonly double floor, length;
    private Planar lastTwist;

    /// <summary>The unknowns are multiples of the typical values, and start from the given model.</summary>
    public MassEstimator(Robot robot, MassModel start)
    {
        typical = MassModel.Typical(robot);
        units = [new(typical.Mass, 0, 0, 0), new(0, typical.PitchInertia, 0, 0), new(0, 0, typical.LegMass, 0),
            new(0, 0, 0, typical.RotorInertia)];
        (floor, length) = (0.002 * robot.Weight, robot.BodyLength / 2);
        ReadOnlySpan<double> first = [1, 1, start.LegMass / typical.LegMass, start.RotorInertia / typical.RotorInertia];
        ReadOnlySpan<double> doubt = [0.1, 0.1, 0.7, 0.7];
        for (int i = 0; i < Unknowns; i++)
        {
            filter.State[i] = first[i];
            filter.Blur(i, doubt[i] * doubt[i]);
        }
    }

    public MassModel Model => new(
        typical.Mass * Math.Clamp(filter.State[0], 0.7, 1.4),
        typical.PitchInertia * Math.Clamp(filter.State[1], 0.7, 1.4),
        typical.LegMass * Math.Clamp(filter.State[2], 0, 4),
        typical.RotorInertia * Math.Clamp(filter.State[3], 0.1, 5));

    /// <summary>
    /// Takes in one step [s] with the torso's twist at its end, if the estimate can be <paramref name="trusted"/>.
    /// </summary>
    public void Update(double step, StateEstimator estimate, Planar twist, bool trusted)
    {
        var acceleration = 1 / step * (twist - lastTwist) + Planar.Support;
        lastTwist = twist;
        if (!trusted)
        {
            Array.Clear(rough);
            Array.Clear(smooth);
            return;
        }

        var body = estimate.Midway;
        var back = estimate.Movements.Back with { Acceleration = acceleration };
        var front = estimate.Movements.Front with { Acceleration = acceleration };
        for (int i = 0; i <= Unknowns; i++)
        {
            var wrench = i == Unknowns
                ? Held(body, estimate.Torques)
                : body.Wrench(units[i], back, front)
                    + Held(body, new(body.Torque(units[i], Leg.Back, back), body.Torque(units[i], Leg.Front, front)));
            rough[i] += step / (step + Lag) * (wrench.Scaled(1 / length) - rough[i]);
            smooth[i] += step / (step + Lag) * (rough[i] - smooth[i]);
        }

        double noise = 0.001 * smooth[Unknowns].Linear.Length + floor;
        for (int axis = 0; axis < 3; axis++)
        {
            filter.Measure([smooth[0][axis], smooth[1][axis], smooth[2][axis], smooth[3][axis]], smooth[Unknowns][axis],
                noise * noise / step);
        }
    }

    /// <summary>The wrench about the torso's origin of the foot forces that joint torques hold.</summary>
    private static Planar Held(RodBody body, PerLeg<HipKnee> torques)
    {
        Vector2d back = body[Leg.Back].Force(torques.Back), front = body[Leg.Front].Force(torques.Front);
        return new(back + front, body[Leg.Back].Foot.Wedge(back) + body[Leg.Front].Foot.Wedge(front));
    }
}
