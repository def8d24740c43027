namespace Jerboa.Checking;

/// <summary>
/// The rules that are not polynomial in time: leg length, a planted leg's torques and speeds, and every link's clearance.
/// The kinematics are evaluated on <see cref="Band"/>s, and a stretch is halved for the rules that it leaves open.
/// </summary>
internal sealed class Sweep(Robot robot, Terrain terrain, Ledger ledger)
{
    /// <summary>How far a planted foot stays from straight over its hip [m], where the hip angle would jump by a turn.</summary>
    private const double HipTurnGuard = 1e-6;

    private static readonly Rule[] SwingRules = [Rule.LegLength, Rule.ThighClearance, Rule.ShankClearance];
    private static readonly Rule[] StanceRules =
        [.. SwingRules, Rule.HipTurn, Rule.HipTorque, Rule.KneeTorque, Rule.HipSpeed, Rule.KneeSpeed];

    private readonly PhaseCurves curves = new();
    private readonly Solid solid = new(terrain);

    /// <summary>Clearance beyond this [m] is not measured.</summary>
    private readonly double horizon = robot.ThighLength + robot.ShankLength;

    /// <summary>The planted feet, from the phase's origin [m].</summary>
    private readonly Vector2d?[] feet = new Vector2d?[2];

    public void Check(Phase phase, Interval time)
    {
        curves.Load(phase);
        var path = Bernstein.Hull(phase.Body.X.Coefficients);
        double reach = robot.BodyLength / 2 + robot.BodyRadius + 2 * horizon;
        solid.Load(curves.Origin, path.Min - curves.Origin.X - reach, path.Max - curves.Origin.X + reach);
        var whole = new Stretch(time, 0, 0, Stretch.Bit(Rule.TorsoClearance, null));
        foreach (var leg in Legs.Both)
        {
            feet[(int)leg] = (phase[leg] as Planted)?.Foot - curves.Origin;
            foreach (var rule in phase[leg] is Planted ? StanceRules : SwingRules)
            {
                whole.Open |= Stretch.Bit(rule, leg);
            }
        }

        Refine(whole);
    }

    private void Refine(Stretch stretch)
    {
        ledger.Spend(1 + curves.Size / 128);
        var centre = curves.Position(stretch.Slot);
        var pitch = curves.PitchAngle(stretch.Slot);
        var forward = pitch.Direction();
        var half = robot.BodyLength / 2 * forward;
        CheckLink(ref stretch, Rule.TorsoClearance, null, centre - half, centre + half, robot.BodyRadius);
        foreach (var leg in Legs.Both)
        {
            var hip = leg == Leg.Back ? centre - half : centre + half;
            if (stretch.IsOpen(leg) && feet[(int)leg] is { } foot)
            {
                CheckStance(ref stretch, leg, forward, hip, foot);
            }
            else if (stretch.IsOpen(leg))
            {
                CheckSwing(ref stretch, leg, pitch, hip);
            }
        }

        if (stretch.Open != 0)
        {
            var time = stretch.Time;
            curves.Halve(stretch.Slot);
            Refine(new(time with { Max = time.Middle }, stretch.Slot + 1, stretch.Depth + 1, stretch.Open));
            Refine(new(time with { Min = time.Middle }, stretch.Slot, stretch.Depth + 1, stretch.Open));
        }
    }

    private void CheckSwing(ref Stretch stretch, Leg leg, Band pitch, in BandVector hip)
    {
        var (hipAngle, kneeAngle) = curves.Pair(stretch.Slot, leg);
        double thigh = robot.ThighLength, shank = robot.ShankLength;
        if (stretch.IsOpen(Rule.LegLength, leg))
        {
            CheckLength(ref stretch, leg, thigh * thigh + shank * shank + 2 * thigh * shank * kneeAngle.Direction().X);
        }

        var knee = hip + thigh * (pitch + hipAngle).Direction().Swept;
        var foot = knee + shank * (pitch + hipAngle + kneeAngle).Direction().Swept;
        CheckLink(ref stretch, Rule.ThighClearance, leg, hip, knee, 0);
        CheckLink(ref stretch, Rule.ShankClearance, leg, knee, foot, 0);
    }

    private void CheckStance(ref Stretch stretch, Leg leg, in BandVector forward, in BandVector hip, Vector2d foot)
    {
        var reach = foot - hip;
        var square = reach.Dot(reach);
        CheckLength(ref stretch, leg, square);
        CheckHipTurn(ref stretch, leg, forward, reach);

        // With links a and b: a . b = (|reach|^2 - a^2 - b^2) / 2, and bend = |a| |b| sin(knee) is the Jacobian's determinant.
        double a2 = robot.ThighLength * robot.ThighLength, b2 = robot.ShankLength * robot.ShankLength;
        var dot = 0.5 * (square - a2 - b2);
        var bend = (a2 * b2 - dot * dot).Sqrt();
        var inverse = square.Reciprocal();
        var shank = (0.5 + 0.5 * (b2 - a2) * inverse) * reach + robot.KneeSign(leg) * (bend * inverse) * reach.Swept;
        CheckLink(ref stretch, Rule.ThighClearance, leg, hip, foot - shank, 0);
        CheckLink(ref stretch, Rule.ShankClearance, leg, foot - shank, foot, 0);
        if (stretch.IsOpen(Rule.HipTorque, leg) || stretch.IsOpen(Rule.KneeTorque, leg))
        {
            var (fx, fz) = curves.Pair(stretch.Slot, leg);
            CheckLimit(ref stretch, Rule.HipTorque, leg, reach.Wedge(new(fx, fz)), robot.TorqueLimit.Hip);
            CheckLimit(ref stretch, Rule.KneeTorque, leg, shank.Wedge(new(fx, fz)), robot.TorqueLimit.Knee);
        }

        if (stretch.IsOpen(Rule.HipSpeed, leg) || stretch.IsOpen(Rule.KneeSpeed, leg))
        {
            // The hip moves at v. The thigh then turns at -v . shank / bend in the world, and the knee at v . reach / bend.
            var pitchRate = curves.PitchRate(stretch.Slot);
            double offset = leg.Sign() * robot.BodyLength / 2;
            var velocity = curves.Velocity(stretch.Slot) + offset * pitchRate * forward.Swept;
            var perBend = robot.KneeSign(leg) * bend.Reciprocal();
            CheckLimit(ref stretch, Rule.HipSpeed, leg, velocity.Dot(shank) * perBend + pitchRate, robot.MaxSpeed.Hip);
            CheckLimit(ref stretch, Rule.KneeSpeed, leg, velocity.Dot(reach) * perBend, robot.MaxSpeed.Knee);
        }
    }

    private void CheckLength(ref Stretch stretch, Leg leg, Band square)
    {
        if (stretch.IsOpen(Rule.LegLength, leg))
        {
            var length = square.Sqrt();
            SettleBoth(ref stretch, Rule.LegLength, leg, length - robot.LegLength.Min, robot.LegLength.Max - length);
        }
    }

    /// <summary>
    /// The room is how far the foot is below, before or behind its hip in the torso's frame, whichever is most.
    /// </summary>
    private void CheckHipTurn(ref Stretch stretch, Leg leg, in BandVector forward, in BandVector reach)
    {
        if (stretch.IsOpen(Rule.HipTurn, leg))
        {
            Band ahead = reach.Dot(forward), below = reach.Dot(forward.Swept);
            double lower = Math.Max(below.Min, Math.Max(ahead.Min, -ahead.Max));
            double upper = Math.Max(below.Middle + below.Error, Math.Abs(ahead.Middle) + ahead.Error);
            Settle(ref stretch, Rule.HipTurn, leg, new(lower - HipTurnGuard, upper - HipTurnGuard, stretch.Time.Middle));
        }
    }

    private void CheckLimit(ref Stretch stretch, Rule rule, Leg leg, Band value, double limit)
    {
        if (stretch.IsOpen(rule, leg))
        {
            SettleBoth(ref stretch, rule, leg, 1 - 1 / limit * value, 1 + 1 / limit * value);
        }
    }

    private void CheckLink(ref Stretch stretch, Rule rule, Leg? leg, in BandVector from, in BandVector to, double radius)
    {
        if (stretch.IsOpen(rule, leg))
        {
            var (lower, upper, columns) = solid.Distance(from, to, horizon + radius, ledger.Enough(rule) + radius + Terrain.Seam);
            ledger.Spend(columns / 64);
            Settle(ref stretch, rule, leg, new(lower - radius, upper - radius, stretch.Time.Middle));
        }
    }

    private void SettleBoth(ref Stretch stretch, Rule rule, Leg leg, Band one, Band other)
    {
        Room first = one.Room(stretch.Time), second = other.Room(stretch.Time);
        Settle(ref stretch, rule, leg,
            (first.Upper < second.Upper ? first : second) with { Lower = Math.Min(first.Lower, second.Lower) });
    }

    private void Settle(ref Stretch stretch, Rule rule, Leg? leg, Room room)
    {
        if (ledger.Settle(rule, leg, room, stretch.Depth))
        {
            stretch.Open &= ~Stretch.Bit(rule, leg);
        }
    }

    /// <summary>A part of the phase, its slot in the curves, and a bit for each rule and leg that is still open on it.</summary>
    private record struct Stretch(Interval Time, int Slot, int Depth, ulong Open)
    {
        private const int BitsPerLeg = 16;

        public static ulong Bit(Rule rule, Leg? leg) => 1UL << (BitsPerLeg * ((int?)leg ?? 2) + (int)rule);

        public readonly bool IsOpen(Rule rule, Leg? leg) => (Open & Bit(rule, leg)) != 0;

        public readonly bool IsOpen(Leg leg) => (ushort)(Open >> (BitsPerLeg * (int)leg)) != 0;
    }
}
