using static System.FormattableString;

namespace Jerboa;

/// <summary>What a part of the robot may run into.</summary>
internal enum Hazard
{
    /// <summary>The stop of the joint that carries the link.</summary>
    Stop,
    Terrain,
    Ceiling,
    OtherLink,
}

/// <summary>How near one link is to one hazard, in one posture.</summary>
/// <param name="Link">The part.</param>
/// <param name="Hazard">What it is near.</param>
/// <param name="Gap">[m]. A joint's angle counts as the arc that it gives a shank's length.</param>
/// <param name="Room">The gap that covers a real robot's errors [m].</param>
/// <param name="Slope">How the gap changes with each coordinate.</param>
internal readonly record struct Proximity(Link Link, Hazard Hazard, double Gap, double Room, Coordinates Slope)
{
    private static readonly string[] Links = ["torso", "back thigh", "back shank", "front thigh", "front shank"];
    private static readonly string[] TheLinks = Array.ConvertAll(Links, link => $"the {link}");
    private static readonly string[] Joints = ["", "back hip", "back knee", "front hip", "front knee"];

    /// <summary>For <see cref="Hazard.OtherLink"/>, which one.</summary>
    public Link Other { get; init; }

    /// <summary>One for a gap that is just enough, and zero for none.</summary>
    public double Share => Gap / Room;

    /// <summary>Such as "back shank" or "front knee".</summary>
    public string Part => (Hazard == Hazard.Stop ? Joints : Links)[(int)Link];

    /// <summary>Such as "the terrain" or "its stop".</summary>
    public string Obstacle => Hazard switch
    {
        Hazard.Stop => "its stop",
        Hazard.Terrain => "the terrain",
        Hazard.Ceiling => "a ceiling",
        _ => TheLinks[(int)Other],
    };

    /// <summary>Such as "the back knee 0.05 rad from its stop".</summary>
    public string Describe(Robot robot) => Describe(robot, Hazard, Gap, Part, Obstacle);

    public static string Describe(Robot robot, Hazard hazard, double gap, string part, string obstacle) => hazard == Hazard.Stop
        ? Invariant($"the {part} {gap / robot.ShankLength:0.00} rad from {obstacle}")
        : Invariant($"the {part} {1000 * gap:0} mm from {obstacle}");

    public static string NameOf(Link link) => Links[(int)link];
}
