namespace Jerboa.Checking;

/// <summary>The curves of a phase in space. Positions are from the phase's origin, so a far origin costs no digits.</summary>
internal sealed class SpatialCurves() : CurveStack(SpatialCoordinates.Count, Forces + Axes * SpatialModel.Feet)
{
    /// <summary>Where each group of curves begins. A group has one for each of the <see cref="SpatialCoordinates"/>.</summary>
    public const int Posture = 0, Rates = SpatialCoordinates.Count, Accelerations = 2 * SpatialCoordinates.Count;

    /// <summary>The last group is the feet's forces, along x, y and z for each.</summary>
    private const int Forces = 3 * SpatialCoordinates.Count, Axes = 3;

    /// <summary>The point midway between the hips at the start of the phase [m, world].</summary>
    public Xyz Origin { get; private set; }

    /// <summary>Puts a whole phase in slot 0.</summary>
    public void Load(SpatialPhase phase)
    {
        Origin = SpatialBoundary.StartOf(phase).Posture.Position;
        Clear();
        for (int i = 0; i < SpatialCoordinates.Count; i++)
        {
            AppendCoordinate(i, phase.Curves[i], i < Axes ? Origin[i] : 0, phase.Duration, derivatives: 2);
        }

        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            for (int axis = 0; axis < Axes && phase.Feet[foot] is { } planted; axis++)
            {
                Append(Forces + Axes * foot + axis, planted.Force[axis].Coefficients);
            }
        }
    }

    /// <summary>On a planted foot [N, world].</summary>
    public SeriesXyz Force(int slot, int foot)
    {
        int first = Forces + Axes * foot;
        return new(SeriesOf(slot, first), SeriesOf(slot, first + 1), SeriesOf(slot, first + 2));
    }
}
