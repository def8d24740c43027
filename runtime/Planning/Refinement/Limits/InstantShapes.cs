namespace Jerboa.Planning.Refinement;

/// <summary>The robot's shapes in the world at one instant, in the order of <see cref="PlanarModel.Shapes"/>.</summary>
internal sealed class InstantShapes
{
    public Capsule[] Capsules { get; private set; } = [];

    public Extent[] Boxes { get; private set; } = [];

    /// <summary>Around the whole robot.</summary>
    public Extent Whole { get; private set; }

    public void Place(Instant at)
    {
        var shapes = at.Phase.Model.Shapes;
        if (Capsules.Length != shapes.Length)
        {
            (Capsules, Boxes) = (new Capsule[shapes.Length], new Extent[shapes.Length]);
        }

        Extent whole = default;
        for (int i = 0; i < shapes.Length; i++)
        {
            ref readonly var frame = ref at[shapes[i].Link].Frame;
            var local = shapes[i].Capsule;
            Vector2d from = frame.ToWorld(local.From), to = frame.ToWorld(local.To);
            Capsules[i] = new(from, to, local.Radius);
            Boxes[i] = Extent.Around(from, to, local.Radius);
            whole = i == 0 ? Boxes[i] : whole.Union(Boxes[i]);
        }

        Whole = whole;
    }
}
