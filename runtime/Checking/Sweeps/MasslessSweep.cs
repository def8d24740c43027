namespace Jerboa.Checking;

/// <summary>
/// The sweep of a robot with massless legs, on <see cref="Band"/>s: leg length, every link's clearance, and the torques and
/// speeds of a planted leg, whose angles follow from the torso's path.
/// </summary>
internal sealed class MasslessSweep(Robot robot, Terrain terrain, Ledger ledger) : PlanarSweep(robot, terrain, ledger)
{
    /// <summary>How far a planted foot stays from straight over its hip [m], where the hip angle would jump by a turn.</summary>
    private const double HipTurnGuard = 1e-6;

    /// <summary>The planted feet, from the phase's origin [m].</summary>
    private PerLeg<Vector2d?> planted = new(null, null);

    public override Twist Check(Phase phase, Interval time, PerLeg<RollingFoot?> feet)
    {
        var unexplained = MasslessDynamics.Check(Robot, phase, time, Ledger);
        Curves.Load(phase, torsoDerivatives: 1, jointDerivatives: 0);
        var whole = new Stretch(Ledger, time);
        whole.Open(null, Rule.TorsoClearance);
        foreach (var leg in Legs.Both)
        {
            planted[leg] = (phase[leg] as Planted)?.Foot - Curves.Origin;
            whole.Open(leg, Rule.LegLength, Rule.ThighClearance, Rule.ShankClearance);
            if (phase[leg] is Planted)
            {
                whole.Open(leg, Rule.HipTurn, Rule.HipTorque, Rule.KneeTorque, Rule.HipSpeed, Rule.KneeSpeed);
            }
        }

        Run(phase, whole);
        return unexplained;
    }

    protected override void Examine(ref Stretch stretch)
    {
        var centre = Curves.VectorOf(stretch.Slot, PhaseCurves.X);
        var pitch = Curves.BandOf(stretch.Slot, PhaseCurves.Pitch);
        var forward = pitch.Direction();
        var half = Robot.BodyLength / 2 * forward;
        CheckLinks(ref stretch, null, new PlacedLink(Rule.TorsoClearance, centre - half, centre + half, Robot.BodyRadius));
        foreach (var leg in Legs.Both)
        {
            if (!stretch.IsOpen(leg))
            {
                continue;
            }

            var hip = leg == Leg.Back ? centre - half : centre + half;
            if (planted[leg] is { } foot)
            {
                CheckStance(ref stretch, leg, forward, hip, foot);
            }
            else
            {
                CheckSwing(ref stretch, leg, pitch, hip);
            }
        }
    }

    private void CheckSwing(ref Stretch stretch, Leg leg, Band pitch, in BandVector hip)
    {
        var (hipAngle, kneeAngle) = Curves.VectorOf(stretch.Slot, Coordinates.HipOf(leg));
        var knee = hip + Robot.ThighLength * (pitch + hipAngle).Direction().Swept;
        var foot = knee + Robot.ShankLength * (pitch + hipAngle + kneeAngle).Direction().Swept;
        CheckLengthAtKnee(ref stretch, leg);
        CheckLeg(ref stretch, leg, hip, knee, foot);
    }

    private void CheckStance(ref Stretch stretch, Leg leg, in BandVector forward, in BandVector hip, Vector2d foot)
    {
        var reach = foot - hip;
        var square = reach.Dot(reach);
        CheckLength(ref stretch, leg, square);
        CheckHipTurn(ref stretch, leg, forward, reach);

        // With links a and b: a . b = (|reach|^2 - a^2 - b^2) / 2, and bend = |a| |b| sin(knee) is the Jacobian's determinant.
        double a2 = Robot.ThighLength * Robot.ThighLength, b2 = Robot.ShankLength * Robot.ShankLength;
        var dot = 0.5 * (square - a2 - b2);
        var bend = (a2 * b2 - dot * dot).Sqrt();
        var inverse = square.Reciprocal();
        var shank = (0.5 + 0.5 * (b2 - a2) * inverse) * reach + Robot.KneeSign(leg) * (bend * inverse) * reach.Swept;
        CheckLeg(ref stretch, leg, hip, foot - shank, foot);
        if (stretch.IsOpen(Rule.HipTorque, leg) || stretch.IsOpen(Rule.KneeTorque, leg))
        {
            var force = Curves.VectorOf(stretch.Slot, PhaseCurves.ForceOf(leg));
            CheckLimit(ref stretch, Rule.HipTorque, leg, reach.Wedge(force), Robot.TorqueLimit.Hip);
            CheckLimit(ref stretch, Rule.KneeTorque, leg, shank.Wedge(force), Robot.TorqueLimit.Knee);
        }

        if (stretch.IsOpen(Rule.HipSpeed, leg) || stretch.IsOpen(Rule.KneeSpeed, leg))
        {
            // The hip moves at v. The thigh then turns at -v . shank / bend in the world, and the knee at v . reach / bend.
            var pitchRate = Curves.BandOf(stretch.Slot, PhaseCurves.Rates + PhaseCurves.Pitch);
            double offset = leg.Sign() * Robot.BodyLength / 2;
            var velocity = Curves.VectorOf(stretch.Slot, PhaseCurves.Rates) + offset * pitchRate * forward.Swept;
            var perBend = Robot.KneeSign(leg) * bend.Reciprocal();
            CheckLimit(ref stretch, Rule.HipSpeed, leg, velocity.Dot(shank) * perBend + pitchRate, Robot.MaxSpeed.Hip);
            CheckLimit(ref stretch, Rule.KneeSpeed, leg, velocity.Dot(reach) * perBend, Robot.MaxSpeed.Knee);
        }
    }

    /// <summary>
    /// The room is how far the foot is below, before or behind its hip in the torso's frame, whichever is most.
    /// </summary>
    private static void CheckHipTurn(ref Stretch stretch, Leg leg, in BandVector forward, in BandVector reach)
    {
        if (stretch.IsOpen(Rule.HipTurn, leg))
        {
            Band ahead = reach.Dot(forward), below = reach.Dot(forward.Swept);
            double lower = Math.Max(below.Min, Math.Max(ahead.Min, -ahead.Max));
            double upper = Math.Max(below.Middle + below.Error, Math.Abs(ahead.Middle) + ahead.Error);
            stretch.Settle(Rule.HipTurn, leg, new(lower - HipTurnGuard, upper - HipTurnGuard, stretch.Time.Middle));
        }
    }

    private static void CheckLimit(ref Stretch stretch, Rule rule, Leg leg, Band value, double limit) =>
        stretch.Settle(rule, leg, 1 - 1 / limit * value, 1 + 1 / limit * value);

    private void CheckLeg(ref Stretch stretch, Leg leg, in BandVector hip, in BandVector knee, in BandVector foot) =>
        CheckLinks(ref stretch, leg, new(Rule.ThighClearance, hip, knee, 0), new(Rule.ShankClearance, knee, foot, 0));

    /// <summary>Every clearance of the torso, or of a leg's links.</summary>
    private void CheckLinks(ref Stretch stretch, Leg? leg, params ReadOnlySpan<PlacedLink> links)
    {
        foreach (ref readonly var link in links)
        {
            CheckClearance(ref stretch, link.Rule, leg, links);
        }

        foreach (var rule in ExtraClearances)
        {
            CheckClearance(ref stretch, rule, leg, links);
        }
    }

    private void CheckClearance(ref Stretch stretch, Rule rule, Leg? leg, scoped ReadOnlySpan<PlacedLink> links)
    {
        if (!stretch.IsOpen(rule, leg))
        {
            return;
        }

        var room = Room.Unlimited;
        foreach (ref readonly var link in links)
        {
            if (Concerns(rule, link.Rule))
            {
                room = room.And(Clearance(stretch, rule, link.From, link.To, link.Radius));
            }
        }

        stretch.Settle(rule, leg, room);
    }

    /// <summary>A link over a stretch [m], with the rule that keeps it from the ground.</summary>
    private readonly record struct PlacedLink(Rule Rule, BandVector From, BandVector To, double Radius);
}
