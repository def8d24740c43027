using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Jerboa.Planning.Refinement;

/// <summary>The points of a leg [m, world].</summary>
internal struct DualLeg
{
    public DualVector Hip;
    public DualVector Knee;
    public DualVector Foot;
}

/// <summary>The robot at one node of a phase. It turns residuals in the instant's quantities into rows in the unknowns.</summary>
internal sealed class Instant
{
    private const int Count = PhaseModel.QuantityCount;
    private readonly Form[] forms = new Form[Count];
    private readonly DualLeg[] legs = new DualLeg[2];
    private uint known;

    public Evaluation Evaluation { get; private set; } = null!;

    public PhaseModel Phase { get; private set; } = null!;

    public GridPoint Node { get; private set; } = null!;

    public DualVector Centre { get; private set; }

    /// <summary>The torso's own downward unit vector.</summary>
    public DualVector Down { get; private set; }

    /// <summary>The share of the reserve that is kept.</summary>
    public Dual Kept { get; private set; }

    public Dual this[Quantity quantity] => Dual.Of(quantity, Phase[quantity].ValueAt(Node));

    public ref readonly DualLeg this[Leg leg] => ref legs[(int)leg];

    public void MoveTo(Evaluation evaluation, PhaseModel phase, GridPoint node)
    {
        (Evaluation, Phase, Node, known) = (evaluation, phase, node, 0);
        Centre = new(this[Quantity.X], this[Quantity.Z]);
        Kept = this[Quantity.Kept];
        var pitch = this[Quantity.Pitch];
        Down = DualVector.Down(pitch);
        var half = phase.Robot.BodyLength / 2 * Down.Normal();
        legs[0].Hip = Centre - half;
        legs[1].Hip = Centre + half;
        Place(Leg.Back, pitch);
        Place(Leg.Front, pitch);
    }

    /// <summary>Adds the limit g &lt;= 0, and a wish for some room inside it.</summary>
    public void Limit(in Dual excess, double room = 0, double weight = 0)
    {
        Evaluation.Note(excess.Value);
        if (Evaluation.IsNear(excess.Value + room))
        {
            var form = Expand(excess);
            Evaluation.Limit(form);
            if (weight > 0 && Node.Weight > 0)
            {
                Evaluation.Wish(form + room, weight * Node.Weight);
            }
        }
    }

    /// <summary>Adds this node's share of the integral of weight r^2 over s.</summary>
    public void Cost(in Dual residual, double weight) => Evaluation.Cost(Expand(residual), weight * Node.Weight);

    public Form Expand(in Dual dual)
    {
        Terms terms = default;
        Span<double> partials = stackalloc double[Count];
        Span<float> all = stackalloc float[Count];
        dual.Low.CopyTo(all);
        dual.High.CopyTo(all[8..]);
        uint used = ~(Vector256.Equals(dual.Low, default).ExtractMostSignificantBits()
            | Vector256.Equals(dual.High, default).ExtractMostSignificantBits() << 8) & 0xFFFF;
        int count = 0;
        for (; used != 0; used &= used - 1)
        {
            int quantity = BitOperations.TrailingZeroCount(used);
            if ((known & 1u << quantity) == 0)
            {
                forms[quantity] = Phase[(Quantity)quantity].At(Node);
                known |= 1u << quantity;
            }

            terms[count] = forms[quantity];
            partials[count++] = all[quantity];
        }

        return Form.Chain(dual.Value, terms[..count], partials);
    }

    private void Place(Leg leg, in Dual pitch)
    {
        ref var points = ref legs[(int)leg];
        var robot = Phase.Robot;
        var first = this[PhaseModel.HipOrFoot(leg)];
        if (Phase.Role(leg).Ground is not { } ground)
        {
            var thigh = pitch + first;
            points.Knee = points.Hip + robot.ThighLength * DualVector.Down(thigh);
            points.Foot = points.Knee + robot.ShankLength * DualVector.Down(thigh + this[PhaseModel.Knee(leg)]);
            return;
        }

        // The knee is where two circles meet. Out of reach, it is placed as for the nearest length that has a solution.
        points.Foot = new(first, first.Apply(ground.PointAt(first.Value).Z, ground.Slope));
        var reach = points.Foot - points.Hip;
        var length = reach.Dot(reach).Sqrt();
        var solvable = Phase.Context.SolvableLength;
        var bounded = solvable.Contains(length.Value) ? length : solvable.Clamp(length.Value);
        double thighSquared = robot.ThighLength * robot.ThighLength;
        var along = 0.5 * (bounded + (thighSquared - robot.ShankLength * robot.ShankLength) * bounded.Inverse());
        var across = robot.KneeSign(leg) * (-(along * along) + thighSquared).Sqrt();
        var unit = length.Inverse() * reach;
        points.Knee = points.Hip + along * unit + across * unit.Normal();
    }

    [InlineArray(Count)]
    private struct Terms
    {
        private Form element;
    }
}
