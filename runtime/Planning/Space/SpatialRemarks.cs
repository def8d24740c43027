using Jerboa.Planning.Courses;
using Jerboa.Planning.Refinement;
using static System.FormattableString;

namespace Jerboa.Planning.Space;

/// <summary>Why a verified motion in space may still not land, as <see cref="Remarks"/> has it in the plane.</summary>
internal static class SpatialRemarks
{
    /// <summary>The instants of a phase that are looked at.</summary>
    private const int Instants = 16;

    public static IEnumerable<string> On(JumpContext context, ScenarioSpace space, SpatialCourse course)
    {
        var grid = new GroundGrid(context, space.Ground, default);
        foreach (var (jump, phases) in course.Links)
        {
            string subject = Invariant($"The jump to x = {jump.To.Middle.X:0.00}, y = {jump.To.Middle.Y:0.00} m");
            if (jump.Spent > 0)
            {
                yield return $"{subject} {Remarks.OnSpending(context.Reserve, jump.Spent)}";
            }

            List<string> causes = [.. CloseCalls(context, space.Ground, phases)];
            double edge = jump.To.Feet.Min(foot => grid.RoomAt(foot.Centre.X, foot.Centre.Y));
            if (edge < Rooms.Edge * context.Length)
            {
                causes.Insert(0, Invariant($"a foot about {100 * edge:0} cm from an edge"));
            }

            if (causes.Count > 0)
            {
                yield return $"{subject} has little room for error: {string.Join(", ", causes)}. Rehearse it.";
            }
        }

        if (course.Links.Length > 0 && space.Goal.RoomOf(course.Site.Placement).Place is var room
            && room < Surroundings.Thin * Rooms.Edge * context.Length)
        {
            yield return Remarks.OnGoal(room);
        }
    }

    /// <summary>The thinnest room from the terrain and from a stop, each if it is thin.</summary>
    private static IEnumerable<string> CloseCalls(JumpContext context, Landscape ground, SpatialPhase[] phases)
    {
        var model = SpatialModel.Of(context.Robot);
        (double Gap, string? Part) terrain = (Surroundings.Thin * Rooms.Terrain * context.Length, null);
        (double Gap, string? Part) stop = (Surroundings.Thin * Rooms.Stop, null);
        foreach (var motion in phases.Select(phase => new SpatialMotion(model, phase)))
        {
            for (int instant = 0; instant <= Instants; instant++)
            {
                var posture = motion.At((double)instant / Instants).Posture;
                var body = new SpatialBody(model, posture);
                foreach (var shape in model.Shapes.Where(shape => shape.Foot is null || shape.Joint != LimbJoint.Knee))
                {
                    var nearest = ground.Nearest(body.Place(shape).In(Basis.World, posture.Position), terrain.Gap);
                    terrain = nearest.Platform is null ? terrain : (nearest.Distance, shape.Name);
                }

                for (int motor = 0; motor < SpatialCoordinates.Count - SpatialCoordinates.FirstJoint; motor++)
                {
                    var (foot, joint) = Math.DivRem(motor, LimbJoints.Count);
                    var (angle, range) = (posture.Joints(foot)[joint], model.Limbs[foot][joint].Range);
                    double gap = Math.Min(angle - range.Min, range.Max - angle);
                    stop = gap < stop.Gap ? (gap, SpatialShape.NameOfLimb(foot)) : stop;
                }
            }
        }

        if (terrain.Part is not null)
        {
            yield return Invariant($"the {terrain.Part} {1000 * terrain.Gap:0} mm from the terrain");
        }

        if (stop.Part is not null)
        {
            yield return Invariant($"a joint of the {stop.Part} leg {stop.Gap:0.00} rad from its stop");
        }
    }
}
