using System.Numerics;
using System.Runtime.CompilerServices;

namespace Jerboa.Planning.Refinement;

/// <summary>The robot at one node of a phase. It turns residuals in the instant's quantities into rows in the unknowns.</summary>
internal sealed class Instant
{
    private readonly Form[] forms = new Form[Dual.Slots];
    private readonly DualLink[] links = new DualLink[(int)Link.FrontShank + 1];
    private readonly PlantedLeg[] planted = [new(Leg.Back), new(Leg.Front)];
    private uint known;

    public Evaluation Evaluation { get; private set; } = null!;

    public PhaseModel Phase { get; private set; } = null!;

    public GridPoint Node { get; private set; } = null!;

    /// <summary>The share of the reserve that is kept.</summary>
    public Dual Kept => this[Quantity.Kept];

    public ref DualLink Torso => ref links[(int)Link.Torso];

    public Dual this[int quantity] => Dual.Of(quantity, Phase[quantity].ValueAt(Node));

    public ref DualLink this[Link link] => ref links[(int)link];

    public ref DualLink Thigh(Leg leg) => ref links[(int)Shape.ThighOf(leg)];

    public ref DualLink Shank(Leg leg) => ref links[(int)Shape.ShankOf(leg)];

    /// <summary>The link that a leg's hip (0) or knee (1) is mounted on.</summary>
    public ref DualLink Parent(Leg leg, int joint) => ref joint == 0 ? ref Torso : ref Thigh(leg);

    /// <summary>The link that a leg's hip (0) or knee (1) turns.</summary>
    public ref DualLink Child(Leg leg, int joint) => ref links[(int)Shape.ThighOf(leg) + joint];

    /// <summary>[rad]</summary>
    public Dual JointAngle(Leg leg, int joint) => Child(leg, joint).Angle - Parent(leg, joint).Angle;

    /// <summary>[rad/s]</summary>
    public Dual JointRate(Leg leg, int joint) => Child(leg, joint).Rate - Parent(leg, joint).Rate;

    public PlantedLeg Planted(Leg leg) => planted[(int)leg];

    /// <summary>The quantities x and z, or their rates or accelerations.</summary>
    public DualVector Linear(int derivative = 0) => new(this[derivative + Quantity.X], this[derivative + Quantity.Z]);

    public void MoveTo(Evaluation evaluation, PhaseModel phase, GridPoint node)
    {
        PlaceTorso(evaluation, phase, node);
        PlaceLeg(Leg.Back);
        PlaceLeg(Leg.Front);
        if (phase.IsFlight && !phase.Model.IsMassless)
        {
            var offset = Momentum.CentreOffset(this);
            foreach (ref var link in links.AsSpan())
            {
                link.Origin -= offset;
                link.Frame = link.Frame with { Origin = link.Origin.Value };
            }
        }
    }

    /// <summary>
    /// Places the torso alone. A planted leg needs no more, so it can be placed before the other's curves are known.
    /// </summary>
    public void PlaceTorso(Evaluation evaluation, PhaseModel phase, GridPoint node)
    {
        (Evaluation, Phase, Node, known) = (evaluation, phase, node, 0);
        ref var torso = ref Torso;
        torso.Origin = Linear();
        torso.Angle = this[Quantity.Pitch];
        torso.Rate = this[Quantity.Pitch + Quantity.Rate];
        torso.Acceleration = this[Quantity.Pitch + Quantity.Acceleration];
        torso.Frame = LinkFrame.At(torso.Origin.Value, torso.Angle.Value);
    }

    public void PlaceLeg(Leg leg)
    {
        if (Phase.IsPlanted(leg))
        {
            planted[(int)leg].Place(this);
            return;
        }

        var model = Phase.Model[leg];
        Hinge(Torso, model.HipAt, Coordinates.HipOf(leg), ref Thigh(leg));
        Hinge(Thigh(leg), model.KneeAt, Coordinates.HipOf(leg) + 1, ref Shank(leg));
    }

    /// <summary>Adds the limit g &lt;= 0, and a wish for some room inside it.</summary>
    public void Limit(in Dual excess, double room = 0, double weight = 0)
    {
        Evaluation.Note(excess.Value);
        bool wishes = weight > 0 && Node.Weight > 0 && Evaluation.IsNearWish(excess.Value + room);
        if (wishes || Evaluation.IsNear(excess.Value))
        {
            var form = Expand(excess);
            Evaluation.Limit(form);
            if (wishes)
            {
                Evaluation.Wish(form + room, weight * Node.Weight);
            }
        }
    }

    /// <summary>Adds this node's share of the integral of weight r^2 over s.</summary>
    public void Cost(in Dual residual, double weight) => Evaluation.Cost(Expand(residual), weight * Node.Weight);

    /// <summary>The same value, with its gradient by the unknowns.</summary>
    public Form Expand(in Dual dual)
    {
        if (!Evaluation.Recording)
        {
            return dual.Value;
        }

        Terms terms = default;
        Span<double> partials = stackalloc double[Dual.Slots];
        Span<float> all = stackalloc float[Dual.Slots];
        int count = 0;
        for (uint used = dual.CopyDerivatives(all); used != 0; used &= used - 1)
        {
            int quantity = BitOperations.TrailingZeroCount(used);
            if (Phase[quantity].Points.IsEmpty)
            {
                // Only a derivative that is not a number reaches a quantity that the phase lacks.
                return double.NaN;
            }

            if ((known & 1u << quantity) == 0)
            {
                forms[quantity] = Phase[quantity].At(Node);
                known |= 1u << quantity;
            }

            terms[count] = forms[quantity];
            partials[count++] = all[quantity];
        }

        return Form.Chain(dual.Value, terms[..count], partials);
    }

    private void Hinge(in DualLink parent, Vector2d at, int joint, ref DualLink child)
    {
        child.Origin = parent.Origin + parent.Turn(at);
        child.Angle = parent.Angle + this[joint];
        child.Rate = parent.Rate + this[joint + Quantity.Rate];
        child.Acceleration = parent.Acceleration + this[joint + Quantity.Acceleration];
        child.Frame = LinkFrame.At(child.Origin.Value, child.Angle.Value);
    }

    [InlineArray(Dual.Slots)]
    private struct Terms
    {
        private Form element;
    }
}
