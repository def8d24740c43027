namespace Jerboa.Simulation;

/// <summary>A part of the robot that has hit something. Making one allocates nothing.</summary>
/// <param name="Part">Such as "back shank" or "front left knee".</param>
/// <param name="Against">Such as "the terrain" or "its stop".</param>
internal readonly record struct Hit(string Part, string Against)
{
    public const string Terrain = "the terrain", Ceiling = "a ceiling", Stop = "its stop";

    public static string NameOf(in Shape shape) => shape switch
    {
        { IsFoot: true, Leg: Leg.Back } => "back foot",
        { IsFoot: true } => "front foot",
        _ => Proximity.NameOf(shape.Link),
    };

    public override string ToString() =>
        Against is Terrain or Ceiling or Stop ? $"the {Part} hit {Against}" : $"the {Part} hit the {Against}";
}
