namespace Jerboa.Support;

/// <summary>One kind of obstacle before a robot, to be passed in one jump, at any size [m].</summary>
internal sealed record Sweep(string Obstacle, Func<double, Scenario> At)
{
    /// <summary>A robot with a body stands near the obstacle. A massless one has the layouts of the reach scenarios.</summary>
    public static Sweep[] For(Robot robot)
    {
        bool isFar = robot.Model.IsMassless;
        Func<double, Scenario> step = isFar ? Courses.Step : height => Courses.StepAhead(robot, height);
        return
        [
            new("gap", isFar ? Courses.Gap : width => Courses.GapAhead(robot, width)),
            new("box", step),
            new("hurdle", height => Courses.Hurdle(isFar ? 0.6 : Courses.NearWall * robot.BodyLength, height)),
            new("drop", depth => step(-depth)),
        ];
    }
}
