using static Jerboa.SpatialCoordinates;

namespace Jerboa.Checking;

/// <summary>The time integral of the wrench that nothing supplies [N s, N m s, world], and how far off each part may be.</summary>
internal readonly record struct Unexplained(Vector6 Impulse, double LinearError, double AngularError);

/// <summary>
/// The sweep of a plan in space, on <see cref="Series"/>: the whole body's dynamics, the motors' curves and power, the planted
/// feet, leg length, and every shape's clearance from the terrain and from the others.
/// </summary>
internal sealed class SpatialSweep : Sweep<SpatialCurves>
{
    private readonly Plan plan;
    private readonly SpatialModel model;
    private readonly SpatialLinkage linkage;
    private readonly SpatialDynamics dynamics;
    private readonly SelfClearance shapes;
    private readonly SolidPlatforms terrain;
    private readonly Series[] posture = new Series[Count];
    private readonly RollingBall?[] balls = new RollingBall?[SpatialModel.Feet];
    private readonly Footholds?[] footholds = new Footholds?[SpatialModel.Feet];

    /// <summary>The error allowed in the force [N] and the moment [N m] that feed the drifts.</summary>
    private readonly double looseForce, looseMoment;

    /// <summary>No shape reaches farther [m] from the point midway between the hips.</summary>
    private readonly double extent;
    private PlantedFoot?[] feet = [];
    private Unexplained unexplained;

    /// <summary>For a plan whose robot has at least some moment of inertia [kg m^2] about each axis.</summary>
    public SpatialSweep(Plan plan, double leastInertia, Ledger ledger)
        : base(plan.Robot, new(), ledger)
    {
        this.plan = plan;
        model = SpatialModel.Of(plan.Robot);
        linkage = new(model);
        dynamics = new(linkage);
        shapes = new(linkage);
        terrain = new(plan.Scenario.Space!.Ground, Horizon);
        looseForce = model.Mass * Drift.Looseness(Rule.VelocityDrift, plan.Trajectory.Duration);
        looseMoment = leastInertia * Drift.Looseness(Rule.PitchRateDrift, plan.Trajectory.Duration);
        extent = model.Limbs.Max(limb => limb.Pivot.Length + limb.HipAt.Length + limb.KneeAt.Length)
            + model.Shapes.Max(shape => Math.Max(shape.Rod.From.Length, shape.Rod.To.Length) + shape.Rod.Radius);
    }

    /// <summary>By <see cref="LimbJoint"/>.</summary>
    private static ReadOnlySpan<Rule> TorqueRules => [Rule.AbductionTorque, Rule.HipTorque, Rule.KneeTorque];

    /// <summary>Those that need the dynamics of all four limbs.</summary>
    private static ReadOnlySpan<Rule> DynamicsRules => [Rule.ForceDynamics, Rule.MomentDynamics, Rule.VelocityDrift, Rule.Power];

    private static ReadOnlySpan<Rule> ClearanceRules =>
        [Rule.TorsoClearance, Rule.ThighClearance, Rule.ShankClearance, Rule.FootClearance];

    /// <summary>Takes the next phase, by its index.</summary>
    public Unexplained Check(int index, Interval time)
    {
        var phase = plan.Trajectory.Phases[index].Spatial!;
        (feet, unexplained) = (phase.Feet, default);
        Curves.Load(phase);
        terrain.Load(Curves.Origin, Around(phase.Curves[X]), Around(phase.Curves[Y]));
        var whole = new Stretch(Ledger, time);
        whole.Open(null, [.. DynamicsRules, Rule.TorsoClearance, Rule.SelfClearance]);
        if (Robot.PowerLimit is null)
        {
            whole.Close(Rule.Power, null);
        }

        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            whole.Open(Part.OfFoot(foot), [Rule.LegLength, .. TorqueRules, .. ClearanceRules]);
            BeginContact(ref whole, foot, index);
        }

        Refine(whole);
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            if (feet[foot] is { } planted)
            {
                new FrictionCone(Ledger, Part.OfFoot(foot), planted.Normal, footholds[foot]!.Friction).Check(Robot, planted, time);
            }
        }

        return unexplained;
    }

    protected override void Examine(ref Stretch stretch)
    {
        bool needsDynamics = stretch.IsAnyOpen(null, DynamicsRules);
        bool needsAll = needsDynamics || stretch.IsOpen(Rule.SelfClearance, null);
        Curves.Read(stretch.Slot, SpatialCurves.Posture, posture);
        Curves.Read(stretch.Slot, SpatialCurves.Rates, dynamics.Rates);
        linkage.PlaceTorso(posture);
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            var limb = Part.OfFoot(foot);
            if (needsAll || stretch.IsOpen(limb))
            {
                linkage.PlaceLimb(foot, posture);
                CheckLengthAtKnee(ref stretch, limb, JointOf(foot, LimbJoint.Knee));
                CheckContact(ref stretch, foot);
                CheckTerrain(ref stretch, foot);
                needsDynamics |= stretch.IsAnyOpen(limb, TorqueRules);
            }
        }

        CheckTerrain(ref stretch, null);
        if (stretch.IsOpen(Rule.SelfClearance, null))
        {
            Ledger.Spend(model.Pairs.Length / BodySweep.PairsPerStretch);
            stretch.Settle(Rule.SelfClearance, null, shapes.Apart(Ledger.Enough(Rule.SelfClearance), stretch.Time.Middle));
        }

        if (needsDynamics)
        {
            CheckDynamics(ref stretch);
        }
    }

    private static Rule ClearanceOf(in SpatialShape shape) => shape switch
    {
        { IsFoot: true } => Rule.FootClearance,
        { IsOnTrunk: true } => Rule.TorsoClearance,
        { Joint: LimbJoint.Hip } => Rule.ThighClearance,
        _ => Rule.ShankClearance,
    };

    /// <summary>The range [m] that every shape stays in, along the axis of one of the torso's curves.</summary>
    private Interval Around(Bezier path)
    {
        var (least, most) = Bernstein.Hull(path.Coefficients);
        return new(least - extent, most + extent);
    }

    private void BeginContact(ref Stretch whole, int foot, int index)
    {
        if (feet[foot] is not { } planted)
        {
            balls[foot] = null;
            return;
        }

        var limb = Part.OfFoot(foot);
        var down = plan.Trajectory.Phases.Skip(index).TakeWhile(phase => phase.Spatial!.Feet[foot] is not null);
        var ball = balls[foot] ??= new(limb, model.FootRadius, planted, down.Sum(phase => phase.Duration));
        ball.Begin(planted, whole.Time.Min, Ledger);
        footholds[foot] = new(Robot, plan.Scenario.Space!.Ground, limb, planted.Normal, Curves.Origin);
        whole.Open(limb, Rule.Rolling, Rule.Foothold);
    }

    private void CheckContact(ref Stretch stretch, int foot)
    {
        var limb = Part.OfFoot(foot);
        if (stretch.IsOpen(Rule.Rolling, limb))
        {
            var spin = linkage.ShankSpin(foot, dynamics.Rates);
            balls[foot]!.Roll(ref stretch, linkage.FootCentre(foot), spin, feet[foot]!.Normal, Curves.Origin);
        }

        if (stretch.IsOpen(Rule.Foothold, limb))
        {
            footholds[foot]!.Check(ref stretch, linkage.FootCentre(foot) - model.FootRadius * feet[foot]!.Normal);
        }
    }

    /// <summary>For the shapes of a limb, or with null of the torso.</summary>
    private void CheckTerrain(ref Stretch stretch, int? foot)
    {
        var part = Part.OfFoot(foot);
        foreach (var rule in ClearanceRules)
        {
            var room = Room.Unlimited;
            for (int i = 0; i < model.Shapes.Length && stretch.IsOpen(rule, part); i++)
            {
                ref readonly var shape = ref model.Shapes[i];
                if (shape.Foot == foot && ClearanceOf(shape) == rule)
                {
                    ref readonly var link = ref foot is { } limb ? ref linkage.Limb(limb)[shape.Joint] : ref linkage.Torso;
                    room = room.And(terrain.Clearance(stretch, rule, new(link, shape.Rod)));
                }
            }

            stretch.Settle(rule, part, room);
        }
    }

    private void CheckDynamics(ref Stretch stretch)
    {
        bool needsAll = stretch.IsAnyOpen(null, DynamicsRules);
        Curves.Read(stretch.Slot, SpatialCurves.Accelerations, dynamics.Accelerations);
        dynamics.Begin(Robot.Gravity);
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            if (needsAll || stretch.IsAnyOpen(Part.OfFoot(foot), TorqueRules))
            {
                dynamics.AddLimb(foot, feet[foot], feet[foot] is null ? default : Curves.Force(stretch.Slot, foot));
                CheckMotors(ref stretch, foot);
            }
        }

        if (needsAll)
        {
            CheckWrench(ref stretch, linkage.Torso.Apply(dynamics.Unsupplied.Force), linkage.Torso.Apply(dynamics.Unsupplied.Moment));
        }

        if (stretch.IsOpen(Rule.Power, null) && Robot.PowerLimit is { } limit)
        {
            stretch.Settle(Rule.Power, null, PowerDraw.Room(model, limit, dynamics.Torques, dynamics.Rates, stretch.Time));
        }
    }

    private void CheckMotors(ref Stretch stretch, int foot)
    {
        for (int joint = 0; joint < LimbJoints.Count; joint++)
        {
            if (stretch.IsOpen(TorqueRules[joint], Part.OfFoot(foot)))
            {
                int index = JointOf(foot, joint);
                var room = MotorTorque.Room(model.Limbs[foot][joint], dynamics.Torques[index], dynamics.Rates[index], stretch.Time);
                stretch.Settle(TorqueRules[joint], Part.OfFoot(foot), room);
            }
        }
    }

    /// <summary>Takes the wrench that nothing supplies [N, N m, world]. It feeds the drifts once its bounds are tight enough.</summary>
    private void CheckWrench(ref Stretch stretch, in SeriesXyz force, in SeriesXyz moment)
    {
        double weight = model.Mass * Robot.Gravity, width = stretch.Time.Width;
        stretch.Settle(Rule.ForceDynamics, null, (1 / weight * force).RoomFromZero(stretch.Time));
        stretch.Settle(Rule.MomentDynamics, null, (1 / (weight * Robot.BodyLength) * moment).RoomFromZero(stretch.Time));
        bool loose = force.Error > looseForce || moment.Error > looseMoment;
        if (stretch.IsOpen(Rule.VelocityDrift, null) && (!loose || Drift.MustTake(stretch)))
        {
            unexplained = new(
                unexplained.Impulse + width * new Vector6(force.Mean, moment.Mean),
                unexplained.LinearError + width * force.Error,
                unexplained.AngularError + width * moment.Error);
            stretch.Close(Rule.VelocityDrift, null);
        }
    }
}
