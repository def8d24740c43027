namespace Jerboa.Planning.Courses;

/// <summary>A full plan's value of its scenario's objective.</summary>
internal static class PlanValue
{
    /// <summary>Gauss's rule with so many points is exact for the squared wrench of massless legs.</summary>
    private const int QuadraturePoints = 9;

    public static double Of(Plan plan)
    {
        var (scenario, trajectory) = (plan.Scenario, plan.Trajectory);
        var last = trajectory.At(trajectory.Duration);
        double end = (plan.Robot.Foot(Leg.Back, last).X + plan.Robot.Foot(Leg.Front, last).X) / 2;
        return scenario.Objective switch
        {
            Objective.Effort => Enumerable.Range(0, trajectory.Phases.Count).Sum(phase => Effort(plan, phase)),
            Objective.Farthest => Math.Abs(scenario.FarEnd - end),
            Objective.Target => Math.Pow(scenario.Goal.Middle - end, 2),
            Objective.Fastest => trajectory.Duration,
            _ => 0,
        };
    }

    /// <summary>The integral of force^2 + (moment / (L/2))^2 over a phase, in weights squared [s].</summary>
    private static double Effort(Plan plan, int phase)
    {
        var (robot, trajectory) = (plan.Robot, plan.Trajectory);
        double duration = trajectory.Phases[phase].Duration, sum = 0;
        foreach (var node in trajectory.Phases[phase].IsFlight ? [] : GridPoint.Collocation(QuadraturePoints)[1..^1])
        {
            var (force, moment) = WrenchAt(trajectory, phase, node.S);
            var turn = 2 / robot.BodyLength * moment;
            sum += node.Weight * duration * (force.Dot(force) + turn.Dot(turn));
        }

        return sum / (robot.Weight * robot.Weight);
    }

    /// <summary>About the centre of mass.</summary>
    private static Vector6 WrenchAt(Trajectory trajectory, int phase, double s)
    {
        if (trajectory.IsInSpace)
        {
            return trajectory.InSpace(phase).WrenchAt(s);
        }

        var (fx, fz, moment) = trajectory.WrenchAt(phase, trajectory.StartOf(phase) + s * trajectory.Phases[phase].Duration);
        return new(new(fx, 0, fz), new(0, moment, 0));
    }
}
