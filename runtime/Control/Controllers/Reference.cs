namespace Jerboa.Control;

/// <summary>An instant of a plan, with what the planned masses make of it.</summary>
/// <param name="Sample">The planned state.</param>
/// <param name="Accelerations">Of all seven coordinates.</param>
/// <param name="Body">The posture about the torso's origin.</param>
/// <param name="Momentum">See <see cref="Centroidal.UnitMomentum"/>.</param>
/// <param name="Push">The rate of that momentum that the planned foot forces give, with +g upward [m/s^2, rad/s^2].</param>
internal readonly record struct Reference(Sample Sample, Coordinates Accelerations, Multibody Body, Planar Momentum, Planar Push)
{
    public PerLeg<HipKnee> Rates => new(Sample.Back.Rates, Sample.Front.Rates);

    /// <summary>The seven coordinates, in the world.</summary>
    public Coordinates Posture => new(Sample.Pose, Sample.Back.Angles, Sample.Front.Angles);

    /// <summary>The centre of mass [m, world], and the pitch.</summary>
    public Planar Centre => Sample.Pose + new Planar(Body.CentreOfMass, 0);

    /// <summary>In a phase at a time [s], which is clamped to that phase.</summary>
    public static Reference Of(Robot robot, Trajectory trajectory, int phase, double time)
    {
        var sample = trajectory.At(phase, time);
        var body = robot.Posture(sample.Pose.Pitch, new(sample.Back.Angles, sample.Front.Angles));
        Planar push = default;
        foreach (var leg in Legs.Both)
        {
            push += body.Effect(body.Touching(leg, trajectory.RollingOf(phase, leg).Normal).Foot, sample[leg].Force);
        }

        var momentum = body.UnitMomentum(sample.Twist, new(sample.Back.Rates, sample.Front.Rates));
        return new(sample, trajectory.MovementAt(phase, time).Accelerations, body, momentum, push);
    }
}
