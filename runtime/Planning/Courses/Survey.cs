using Jerboa.Planning.Refinement;

namespace Jerboa.Planning.Courses;

/// <summary>How near a jump comes to trouble, from samples. Distances are the least from its touch-down on.</summary>
internal sealed class Survey
{
    private const int SamplesPerPhase = 20;

    private readonly JumpContext context;

    /// <param name="context">Robot and ground.</param>
    /// <param name="phases">A motion with at most one flight.</param>
    /// <param name="site">Where it lands.</param>
    public Survey(JumpContext context, Phase[] phases, Site site)
    {
        this.context = context;
        bool landed = false;
        foreach (var phase in phases)
        {
            var motion = new PhaseMotion(context.Model, phase);
            for (int i = 0; i <= SamplesPerPhase && (landed || context.Model.IsMassless); i++)
            {
                var movement = motion.At((double)i / SamplesPerPhase);
                var body = new Multibody(context.Model, movement.Posture);
                if (landed)
                {
                    LookAtLegs(body, movement.Posture, phase, site);
                    LookAtShapes(body);
                }

                if (context.Model.IsMassless)
                {
                    LookAtMasslessLegs(body, movement);
                }
            }

            if (phase.IsFlight)
            {
                LookAtTouchDown(motion.At(1), site);
            }

            landed |= phase.IsFlight;
            StandsOnOneFoot |= phase.FeetDown == 1;
        }
    }

    /// <summary>Of a foot from an edge [m].</summary>
    public double Edge { get; private set; } = double.PositiveInfinity;

    /// <summary>Of the torso or a thigh from the terrain [m].</summary>
    public double Terrain { get; private set; } = double.PositiveInfinity;

    /// <summary>Between two shapes that can meet [m].</summary>
    public double Self { get; private set; } = double.PositiveInfinity;

    /// <summary>Of a joint from its stop [rad].</summary>
    public double Stop { get; private set; } = double.PositiveInfinity;

    /// <summary>The fastest that a foot nears its ground as the flight ends [m/s].</summary>
    public double Strike { get; private set; }

    public bool StandsOnOneFoot { get; }

    /// <summary>Whether massless legs ever cross.</summary>
    public bool LegsCross { get; private set; }

    /// <summary>The largest share of a motor's torque that moving <see cref="TypicalLegs"/> would take in their place.</summary>
    public double LegEffort { get; private set; }

    /// <summary>The least distance [m] between a shape and a column of the terrain, of the pairs that count.</summary>
    public static double Room(JumpContext context, in Multibody body, Func<Shape, Segment, bool> counts)
    {
        double x = body[Link.Torso].Origin.X, reach = context.Outline.Reach, room = double.PositiveInfinity;
        foreach (var shape in context.Model.Shapes)
        {
            var (from, to, radius) = body.InWorld(shape);
            foreach (var column in context.Terrain.Between(x - reach, x + reach))
            {
                if (counts(shape, column) && Separation.AtLeast(from, to, column) - radius < room)
                {
                    room = Math.Min(room, Separation.Of(from, to, column).Distance - radius);
                }
            }
        }

        return room;
    }

    private static double Inside(Interval range, double value) => Math.Min(value - range.Min, range.Max - value);

    private void LookAtTouchDown(in Movement movement, Site site)
    {
        var body = new Multibody(context.Model, movement.Posture);
        foreach (var leg in Legs.Both)
        {
            Strike = Math.Max(Strike, -body.Velocity(leg, body[leg].Foot, movement.Rates).Dot(site[leg].Ground.Normal));
        }
    }

    private void LookAtLegs(in Multibody body, in Coordinates posture, Phase phase, Site site)
    {
        foreach (var leg in Legs.Both)
        {
            var model = context.Model[leg];
            Stop = Math.Min(Stop, Inside(model.Hip.Range, posture[leg].Hip));
            Stop = Math.Min(Stop, Inside(model.Knee.Range, posture[leg].Knee));
            if (phase[leg] is Planted)
            {
                Edge = Math.Min(Edge, Inside(site[leg].Edges, body.Touching(leg, site[leg].Ground.Normal).Foot.X));
            }
        }
    }

    private void LookAtShapes(in Multibody body)
    {
        var shapes = context.Model.Shapes;
        Terrain = Math.Min(Terrain, Room(context, body, (shape, _) => shape.Link == Link.Torso || shape.IsOnThigh));
        foreach (var (first, second) in context.Model.Pairs)
        {
            Self = Math.Min(Self, SelfClearance.Between(body.InWorld(shapes[first]), body.InWorld(shapes[second])).Gap);
        }
    }

    private void LookAtMasslessLegs(in Multibody body, in Movement movement)
    {
        var shapes = context.Model.Shapes;
        foreach (var (first, second) in context.Outline.Pairs)
        {
            Capsule back = body.InWorld(shapes[first]), front = body.InWorld(shapes[second]);
            LegsCross |= Pieces.Cross(back.From, back.To, front.From, front.To);
        }

        var (legs, limit) = (TypicalLegs.Of(context.Robot), context.Robot.TorqueLimit);
        var needed = body.With(new(context.Model.Torso, legs, legs)).InverseDynamics(movement.Rates, movement.Accelerations);
        foreach (var leg in Legs.Both)
        {
            LegEffort = Math.Max(LegEffort, Math.Abs(needed[leg].Hip) / limit.Hip);
            LegEffort = Math.Max(LegEffort, Math.Abs(needed[leg].Knee) / limit.Knee);
        }
    }
}
