using System.Runtime.CompilerServices;

namespace Jerboa;

/// <summary>
/// The constants of a twelve-joint robot's rigid-body model in space; <see cref="SpatialBody"/> holds a posture.
/// </summary>
internal sealed class SpatialModel
{
    public const int Feet = 4;

    private static readonly ConditionalWeakTable<Robot, SpatialModel> Known = [];

    private SpatialModel(Robot robot)
    {
        var torso = robot.Body!.LadenTorso;
        Robot = robot;
        Torso = new(torso.Mass, torso.Centre, torso.Inertia);
        Limbs = [.. Enumerable.Range(0, Feet).Select(foot => new LimbModel(robot, foot))];
        Mass = Torso.Mass + Limbs.Sum(limb => limb.Mount.Mass + limb.Thigh.Mass + limb.Shank.Mass);
        Shapes = [.. SpatialShape.Of(robot, Limbs)];
        var standing = new SpatialBody(this, Standing);
        Pairs =
        [
            .. from first in Enumerable.Range(0, Shapes.Length)
               from second in Enumerable.Range(first + 1, Shapes.Length - first - 1)
               where Shapes[first].CanMeet(Shapes[second])
                   && standing.Place(Shapes[first]).GapTo(standing.Place(Shapes[second])) > 0
               select (first, second),
        ];
        StandingGaps =
            Array.ConvertAll(Pairs, pair => standing.Place(Shapes[pair.First]).GapTo(standing.Place(Shapes[pair.Second])));
        StandingHeights =
        [
            .. from shape in Shapes
               let rod = standing.Place(shape)
               select Standing.Position.Z + Math.Min(rod.From.Z, rod.To.Z) - rod.Radius,
        ];
    }

    public Robot Robot { get; }

    /// <summary>In the frame midway between the hips.</summary>
    public LinkMass Torso { get; }

    /// <summary>Front right, front left, back right, back left.</summary>
    public LimbModel[] Limbs { get; }

    /// <summary>Of the whole robot [kg].</summary>
    public double Mass { get; }

    /// <summary>Every shape, the four feet included.</summary>
    public SpatialShape[] Shapes { get; }

    /// <summary>
    /// The shapes that must not touch each other, as indices into <see cref="Shapes"/>. Two that overlap as the robot stands are
    /// mounted on each other, and left out.
    /// </summary>
    public (int First, int Second)[] Pairs { get; }

    /// <summary>Of each pair, as the robot stands [m].</summary>
    public double[] StandingGaps { get; }

    /// <summary>Of each shape over level ground, as the robot stands [m].</summary>
    public double[] StandingHeights { get; }

    /// <summary>[m]</summary>
    public double FootRadius => Limbs[0].FootRadius;

    /// <summary>Standing level on the ground z = 0, along +x, with the middle of the feet at the origin.</summary>
    public SpatialCoordinates Standing
    {
        get
        {
            var posture = new SpatialCoordinates { Position = new(0, 0, Robot.StandingLength + FootRadius) };
            for (int foot = 0; foot < Feet; foot++)
            {
                posture.SetJoints(foot, Limbs[foot].Standing);
            }

            return posture;
        }
    }

    /// <summary>The model of a robot with abduction joints. Only the first call for a robot allocates.</summary>
    public static SpatialModel Of(Robot robot) => Known.GetValue(robot, static key => new(key));
}
