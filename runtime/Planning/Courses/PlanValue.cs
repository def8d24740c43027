namespace Jerboa.Planning.Courses;

/// <summary>A full plan's value of its scenario's objective.</summary>
internal static class PlanValue
{
    public static double Of(Plan plan)
    {
        var (scenario, end) = (plan.Scenario, plan.Trajectory.Phases[^1].MiddleOfFeet.X);
        return scenario.Objective switch
        {
            Objective.Effort => plan.Trajectory.Phases.Where(phase => !phase.IsFlight).Sum(phase => Effort(plan.Robot, phase)),
            Objective.Farthest => Math.Abs(scenario.FarEnd - end),
            Objective.Target => Math.Pow(scenario.Goal.Middle - end, 2),
            _ => 0,
        };
    }

    /// <summary>The integral of fx^2 + fz^2 + (moment / (L/2))^2 over a phase, in weights squared [s].</summary>
    private static double Effort(Robot robot, Phase phase)
    {
        var acceleration = phase.Body.Derivative(phase.Duration).Derivative(phase.Duration);
        Bezier x = acceleration.X, z = acceleration.Z + Robot.Gravity;
        Bezier turn = 2 * robot.PitchInertia / (robot.Mass * robot.BodyLength) * acceleration.Pitch;
        return (x * x + z * z + turn * turn).Integral(phase.Duration, 0).At(1) / (Robot.Gravity * Robot.Gravity);
    }
}
