namespace Jerboa.Planning.Routes;

/// <summary>A flight between two sites, with the pushes at its ends in the world frame.</summary>
/// <param name="Strain">The larger of (speed / the envelope's speed)^2 at take-off and at landing.</param>
/// <param name="FlightTime">[s]</param>
/// <param name="TakeOff">The push.</param>
/// <param name="Landing">The landing, backward in time.</param>
internal readonly record struct Arc(double Strain, double FlightTime, Stroke TakeOff, Stroke Landing)
{
    /// <summary>The strain at take-off alone.</summary>
    public double TakeOffStrain { get; init; }
}

/// <summary>
/// Prices a jump from the artifact's take-off envelope, for the flight time that strains it least and clears the terrain.
/// </summary>
internal sealed class ArcEstimator(JumpContext context, TakeOffEnvelope envelope)
{
    /// <summary>
    /// Curved, pitching pushes beat the envelope's straight ones, so jumps up to this strain are worth refining.
    /// </summary>
    public const double MostStrain = 1.6;

    /// <summary>
    /// On a body they gain about this much more in squared speed, since rearing keeps the joints slow and so under their
    /// motors' curves.
    /// </summary>
    private const double RearingGain = 1.65;

    /// <summary>Rearing up lifts the leading end at take-off by about this share of the body's length.</summary>
    private const double RearingLift = 0.7;

    private readonly double gain = GainOf(context);
    private readonly double height = GainOf(context) * envelope.Height, drop = GainOf(context) * envelope.Drop;
    private readonly double distance = GainOf(context) * envelope.Distance;

    public TakeOffEnvelope Envelope => envelope;

    /// <summary>No jump goes farther along x [m], even downhill.</summary>
    public double Range => 1.5 * MostStrain * distance + 2 * context.Length;

    /// <summary>The travel [m] of a level jump at a strain of one.</summary>
    public double Stride => distance + context.Length;

    /// <summary>A lower bound on the strain, from the height and the distance alone.</summary>
    public double LeastStrain(Site from, Site to) => Math.Max(
        (Math.Abs(to.Middle.Z - from.Middle.Z) - context.LegLength.Width) / (to.Middle.Z > from.Middle.Z ? height : drop),
        (Math.Abs(to.Middle.X - from.Middle.X) - 2 * context.Length) / Range);

    public Arc Between(Site from, Site to)
    {
        var upright = Fly(from, to, Gentle(default, 0), Gentle(default, 0));
        double effort = Math.Min(1, Math.Sqrt(upright.Strain));
        var leaning = Fly(from, to, Gentle(upright.TakeOff, effort), Gentle(upright.Landing, effort));
        return leaning.Strain < upright.Strain ? leaning : upright;
    }

    /// <summary>The best arc, and then a higher one between upright pushes, which keeps away from walls.</summary>
    public IEnumerable<Arc> Alternatives(Site from, Site to)
    {
        yield return Between(from, to);
        var upright = Fly(from, to, Gentle(default, 0), Gentle(default, 0));
        yield return upright with { FlightTime = 1.15 * upright.FlightTime };
    }

    private static double GainOf(JumpContext context) => context.Model.IsMassless ? 1 : RearingGain;

    /// <summary>A stroke in a given direction, between an easy upright one (effort 0) and the envelope's (effort 1).</summary>
    private Stroke Gentle(Stroke like, double effort)
    {
        var (range, full) = (context.LegLength, envelope.Toward(like.Direction));
        return full with
        {
            Crouch = Mix(context.StandingHeight, full.Crouch),
            Release = Mix(range.Max - 0.2 * range.Width, full.Release),
        };

        Pose Mix(double easy, Pose hard) => new(0.85 * effort * hard.X, easy + 0.85 * effort * (hard.Z - easy), 0);
    }

    private Arc Fly(Site from, Site to, Stroke takeOff, Stroke landing)
    {
        Pose release = from.ToWorld(takeOff.Release), touchDown = to.ToWorld(landing.Release);
        var travel = touchDown.Position - release.Position;

        // From the flight of least energy upward, while the strain falls.
        double shortest = Math.Max(1.2 * context.Time, TimeToClear(release.Position, touchDown.Position));
        double time = Math.Max(Math.Sqrt(2 * travel.Length / Robot.Gravity), shortest);
        var best = new Arc(double.PositiveInfinity, time, takeOff, landing);
        for (int i = 0; i < 12; i++, time *= 1.08)
        {
            Vector2d mean = travel / time, fall = new(0, Robot.Gravity * time / 2);
            var (leaving, up) = Strain(mean + fall, from.GroundPitch, stroke => stroke.Speed);
            var (arriving, down) = Strain(fall - mean, to.GroundPitch, stroke => stroke.LandingSpeed);
            double strain = Math.Max(leaving, arriving);
            if (strain < best.Strain)
            {
                best = new(strain, time, takeOff with { Direction = up }, landing with { Direction = down })
                {
                    TakeOffStrain = leaving,
                };
            }
            else if (double.IsFinite(best.Strain))
            {
                break;
            }
        }

        return best with
        {
            TakeOff = best.TakeOff with { Crouch = from.ToWorld(takeOff.Crouch), Release = release },
            Landing = best.Landing with { Crouch = to.ToWorld(landing.Crouch), Release = touchDown },
        };
    }

    private (double Strain, double Direction) Strain(Vector2d velocity, double groundPitch, Func<Stroke, double> fastest)
    {
        double direction = Math.Atan2(velocity.X, velocity.Z) - groundPitch, speed = fastest(envelope.Toward(direction));
        bool tooFlat = Math.Abs(direction) > envelope.Strokes[^1].Direction;
        return (tooFlat ? double.PositiveInfinity : velocity.Dot(velocity) / (gain * speed * speed), direction);
    }

    /// <summary>
    /// The least flight time [s] that lifts a box around the tucked robot over every corner on the way.
    /// At a share s of the way, the centre of mass is g T^2 s (1 - s) / 2 above the chord.
    /// </summary>
    private double TimeToClear(Vector2d start, Vector2d end)
    {
        int leading = start.X <= end.X ? -1 : 1;
        double rearing = context.Model.IsMassless ? 0 : RearingLift * context.Robot.BodyLength;
        (start, end) = start.X <= end.X ? (start, end) : (end, start);
        var (robot, clearance) = (context.Robot, Math.Min(context.Reserve.Clearance, 0.15 * context.Length));
        double below = Math.Max(context.LegLength.Min + 0.3 * context.LegLength.Width, robot.BodyRadius) + clearance;
        double beside = robot.BodyLength / 2 + Math.Max(robot.BodyRadius, 0.15 * context.Length) + clearance;
        double way = Math.Max(end.X - start.X, 1e-9), squared = 0;
        foreach (var column in context.Terrain.Between(start.X - beside, end.X + beside))
        {
            foreach (var corner in (ReadOnlySpan<Vector2d>)[column.From, column.To])
            {
                for (int side = -1; side <= 1 && corner.X > start.X - beside && corner.X < end.X + beside; side += 2)
                {
                    double s = Math.Clamp((corner.X + side * beside - start.X) / way, 0.04, 0.96);
                    double rise = corner.Z + below - start.Z - s * (end.Z - start.Z);
                    rise -= side == leading ? rearing * (leading < 0 ? 1 - s : s) : 0;
                    squared = Math.Max(squared, 2 * rise / (Robot.Gravity * s * (1 - s)));
                }
            }
        }

        return Math.Sqrt(squared);
    }
}
