namespace Jerboa;

/// <summary>
/// The legs at one end of the robot, as one leg in the plane: masses and motors are those of all sides together.
/// </summary>
/// <param name="Hip">The hip joint.</param>
/// <param name="Knee">The knee joint.</param>
/// <param name="Thigh">In the frame at the hip.</param>
/// <param name="Shank">In the frame at the knee.</param>
internal sealed record PlanarLeg(JointModel Hip, JointModel Knee, Inertial Thigh, Inertial Shank)
{
    /// <summary>The hip in the torso's frame [m].</summary>
    public required Vector2d HipAt { get; init; }

    /// <summary>The knee in the thigh's frame [m].</summary>
    public required Vector2d KneeAt { get; init; }

    /// <summary>The foot's centre in the shank's frame [m].</summary>
    public required Vector2d FootAt { get; init; }

    /// <summary>The joint angles when the robot stands, with the foot under the hip [rad].</summary>
    public required HipKnee Standing { get; init; }

    /// <summary>The thigh with the shank's mass at the knee.</summary>
    public required Inertial LoadedThigh { get; init; }

    public AbductionModel? Abduction { get; init; }

    public double Mass => Thigh.Mass + Shank.Mass;

    public LegMasses Masses => new(Thigh, Shank, new(Hip.RotorInertia, Knee.RotorInertia));

    /// <summary>The hip (0) or the knee (1).</summary>
    public JointModel this[int joint] => joint == 0 ? Hip : Knee;

    /// <summary>The motor torques [N m] that damping and friction take at these rates [rad/s].</summary>
    public HipKnee Loss(HipKnee rates) => new(Hip.Loss(rates.Hip), Knee.Loss(rates.Knee));
}
