using Jerboa.Solvers;

namespace Jerboa.Control;

/// <summary>
/// The <see cref="StanceControl"/> in space: the forces of the planted feet that least raise the
/// <see cref="SpatialCostToGo"/>, inside each cone and each motor's curve, and clear of stops and terrain.
/// </summary>
internal sealed class SpatialStance(Robot robot, Gains gains, SpatialForecast state, SpatialReaction reaction, LegServo servo)
{
    /// <summary>
    /// The unknowns are three forces over the robot's mass for each foot, and by how much the barriers are broken.
    /// </summary>
    private const int Forces = 3 * SpatialModel.Feet, Unknowns = Forces + 1;

    /// <summary>The sides of a pyramid inside a cone. One edge lies along the planned force, and loses nothing.</summary>
    private const int Sides = 8;

    private readonly QuadraticProgram program = new(Unknowns, SpatialModel.Feet * (Sides + 1) + 2 * Forces + GapBarrier.Most);
    private readonly double leverage = ForceCost.Leverage(robot);
    private readonly double[] forces = new double[Unknowns];

    /// <summary>Each motor's torque [N m] with no force on any foot, and what each unknown adds to it.</summary>
    private readonly double[] unloaded = new double[Forces], torqueRows = new double[Forces * Unknowns];

    /// <summary>For each unknown: its wrench about the torso's origin [N, N m], and its rate of the scaled momentum.</summary>
    private readonly Vector6[] wrenches = new Vector6[Forces], columns = new Vector6[Forces];

    /// <summary>The rate of the momentum that the chosen forces give, with +g upward [m/s^2, m^2/s^2].</summary>
    public Vector6 Push { get; private set; } = new(new(0, 0, Robot.Gravity), default);

    /// <summary>Their wrench about the torso's origin [N, N m].</summary>
    public Vector6 Wrench { get; private set; }

    public void ChooseForces(GaitState gait, in SpatialTarget target)
    {
        var lastWrench = Wrench;
        (Push, Wrench) = (default, default);
        if (gait.Airborne)
        {
            return;
        }

        SetColumns(gait);
        program.Begin(Unknowns);
        foreach (var sensed in state.Limbs)
        {
            if (gait.Down[sensed.Limb.Index])
            {
                LimitFriction(sensed, target.Reference.Forces[sensed.Limb.Index], gait.Fresh(sensed.Limb));
                LimitTorques(sensed.Limb, target);
            }
        }

        KeepClear(gait, target, lastWrench);
        Span<double> hessian = stackalloc double[Unknowns * Unknowns];
        SetCost(hessian, forces, target.Holding ? WantedAtRest(target) : Wanted(gait, target), target);
        program.Solve(hessian, forces);
        for (int i = 0; i < Forces; i++)
        {
            Push += forces[i] * columns[i].Scaled(1 / leverage);
            Wrench += forces[i] * wrenches[i];
        }
    }

    /// <inheritdoc cref="StanceControl.Command"/>
    public LimbCommand Command(Limb limb, GaitState gait, in SpatialTarget target)
    {
        var torques = new LimbJoints(Torque(LimbJoint.Abduction), Torque(LimbJoint.Hip), Torque(LimbJoint.Knee));
        var angles = state.Posture.Joints(limb.Index);
        double planned = target.Reference.Movement.Posture.Joints(limb.Index).Abduction;
        return target.Holding
            ? servo.Standing(limb, angles, RatesUnder(limb, target.Torso), torques, gait.Fresh(limb))
            : servo.Planted(limb, angles, planned, RatesUnder(limb, state.Torso), torques, gait.Fresh(limb));

        double Torque(int joint) => unloaded[Quadruped.MotorOf(limb.Index, joint)] + Dense.Dot(TorqueRow(limb, joint), forces);
    }

    private Span<double> TorqueRow(Limb limb, int joint) =>
        torqueRows.AsSpan(Quadruped.MotorOf(limb.Index, joint) * Unknowns, Unknowns);

    private LimbJoints RatesUnder(Limb limb, in FreeBody torso) =>
        state.Body[limb.Index].RollingRates(torso.Velocity, state.Limbs[limb.Index].Normal);

    private void SetColumns(GaitState gait)
    {
        var centre = state.Masses.CentreOf(state.Body);
        for (int i = 0; i < Forces; i++)
        {
            var (foot, axis) = Math.DivRem(i, 3);
            var unit = gait.Down[foot] ? Vector6.Applied(state.Sole(foot), Xyz.Axis(axis)) : default;
            (wrenches[i], columns[i]) = (state.Mass * unit, unit.About(centre).Scaled(leverage));
        }
    }

    /// <summary>|G u - wanted|^2, plus the scarcity of each foot times |u - planned|^2.</summary>
    private void SetCost(Span<double> hessian, Span<double> gradient, in Vector6 wanted, in SpatialTarget target)
    {
        for (int i = 0; i < Forces; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                hessian[i * Unknowns + j] = columns[i].Dot(columns[j]);
            }

            var (foot, axis) = Math.DivRem(i, 3);
            var planned = target.Reference.Forces[foot] + Quadruped.LegOf(foot).Sign() * target.Squeeze;
            double scarcity = ForceCost.Scarcity(robot, planned);
            hessian[i * Unknowns + i] += scarcity;
            gradient[i] = -columns[i].Dot(wanted) - scarcity * planned[axis] / robot.Mass;
        }

        (hessian[^1], gradient[^1]) = (GapBarrier.Weight, 0);
    }

    /// <summary>The scaled push that would be best if the feet could give any.</summary>
    private Vector6 Wanted(GaitState gait, in SpatialTarget target)
    {
        var reference = target.Reference;
        var error = new Vector6(
            state.Centre - target.Shift.Apply(reference.Centre), state.Torso.Attitude.TurnFrom(target.Torso.Attitude));

        // The planned forces have another moment about a displaced centre of mass, as the cost-to-go expects.
        var push = reference.Push.About(error.Linear + state.Torso.Attitude.Apply(state.OffCentre));
        var momentum = state.Momentum - reference.Momentum;
        return push.Scaled(leverage)
            - gait.Track.SpatialCostToGo!.Gradient(gait.Phase, gait.Time, error, momentum, state.OffCentre);
    }

    /// <summary>A critically damped spring on each of the torso's freedoms.</summary>
    private Vector6 WantedAtRest(in SpatialTarget target)
    {
        var (position, attitude, velocity, acceleration) = target.Torso.Weighed();
        var error = new Vector6(state.Torso.Position - position, state.Torso.Attitude.TurnFrom(attitude));
        double frequency = gains.StanceFrequency;
        var (linear, angular) = acceleration + 2 * frequency * velocity - frequency * frequency * error;
        var push = new Vector6(linear, 1 / robot.Mass * state.Body.Inertia().Apply(angular)) - 2 * frequency * state.Momentum;
        return push.Scaled(leverage);
    }

    /// <summary>Adds a <see cref="GapBarrier"/> for each gap that is closing, and that the feet's forces keep open.</summary>
    private void KeepClear(GaitState gait, in SpatialTarget target, in Vector6 lastWrench)
    {
        var (offset, rates, accelerations) = target.Reference.Movement;
        Dense.Add(offset, -1, state.Posture);
        var turn = target.Torso.Attitude.TurnFrom(state.Torso.Attitude);
        new Vector6(target.Torso.Position - state.Torso.Position, turn).CopyTo(offset);
        target.Torso.Velocity.CopyTo(rates);
        target.Torso.Acceleration.CopyTo(accelerations);
        Span<double> row = stackalloc double[Unknowns];
        row[^1] = -1;
        int barriers = 0;
        foreach (ref readonly var near in state.Near)
        {
            var slope = near.Slope;
            var planned = new Wave(near.Gap + Dense.Dot(slope, offset), Dense.Dot(slope, rates), Dense.Dot(slope, accelerations));
            double lack = GapBarrier.LeastAcceleration(robot, near.Room, near.Gap, Dense.Dot(slope, state.Rates), planned)
                - Dense.Dot(slope, reaction.Coasting);
            var perWrench = reaction.PerWrench(slope);

            // One that the last wrench kept with a g to spare will not bind now.
            bool presses = perWrench.Dot(lastWrench) < lack + Robot.Gravity;
            if (presses && Guards(gait, near) && barriers++ < GapBarrier.Most)
            {
                for (int i = 0; i < Forces; i++)
                {
                    row[i] = -perWrench.Dot(wrenches[i]);
                }

                program.Limit(row, -lack);
            }
        }
    }

    /// <inheritdoc cref="GapBarrier.Guards"/>
    private bool Guards(GaitState gait, in SpatialProximity near)
    {
        if (near.Foot is not { } foot)
        {
            return true;
        }

        bool straightens = near.Hazard == Hazard.Stop && robot.KneeSign(Quadruped.LegOf(foot)) * near.Slope.Joints(foot).Knee > 0;
        return gait.Down[foot] && !straightens;
    }

    /// <summary>A least push, and a pyramid in the friction cone.</summary>
    private void LimitFriction(SensedLimb sensed, Xyz planned, double fresh)
    {
        var (limb, normal) = (sensed.Limb, sensed.Normal);
        planned = 1 / limb.Share * planned;
        double least = ForceLimits.LeastPush(robot, planned.Dot(normal), state.Momentum.Linear.Dot(normal), fresh);
        LimitForce(limb, -normal, -limb.Share * least);

        // With no planned shear, an edge lies across the torso.
        var shear = normal.Cross(planned);
        var across = (shear.Length > 0 ? shear : normal.Cross(state.Torso.Attitude.Y)).Unit();
        double friction = Math.Cos(Math.PI / Sides) * ForceLimits.Friction(robot, gains, sensed, planned);
        for (int side = 0; side < Sides; side++)
        {
            var (sin, cos) = Math.SinCos(Math.Tau * (side + 0.5) / Sides);
            LimitForce(limb, cos * across + sin * across.Cross(normal) - friction * normal, 0);
        }
    }

    /// <summary>Adds the limit direction . (a limb's force over mass) &lt;= bound [m/s^2].</summary>
    private void LimitForce(Limb limb, Xyz direction, double bound)
    {
        Span<double> row = stackalloc double[Unknowns];
        (row[3 * limb.Index], row[3 * limb.Index + 1], row[3 * limb.Index + 2]) = direction;
        program.Limit(row, bound);
    }

    /// <summary>
    /// Friction is met the way that the joints should turn: the way that they do is noisy, and would feed itself.
    /// </summary>
    private void LimitTorques(Limb limb, in SpatialTarget target)
    {
        int foot = limb.Index;
        var own = reaction.Unloaded.Joints(foot) + state.Masses.Losses.Of(limb, RatesUnder(limb, target.Torso));
        var rates = RatesUnder(limb, state.Torso);
        for (int joint = 0; joint < LimbJoints.Count; joint++)
        {
            var row = TorqueRow(limb, joint);
            var perWrench = reaction.TorquePerWrench(SpatialCoordinates.JointOf(foot, joint));
            var held = state.Mass * state.Body[foot].Column(joint, state.Sole(foot));
            for (int i = 0; i < Forces; i++)
            {
                row[i] = perWrench.Dot(wrenches[i]) - (i / 3 == foot ? held[i % 3] : 0);
            }

            (unloaded[Quadruped.MotorOf(foot, joint)], var spare) = ForceLimits.Torque(limb[joint]!, rates[joint], own[joint]);
            program.Limit(row, spare);
        }
    }
}
