namespace Jerboa;

/// <summary>A u + B v + C w &lt;= D, where (u, v, w) is a <see cref="Pose"/> or a <see cref="Wrench"/>.</summary>
public readonly record struct Halfspace(double A, double B, double C, double D)
{
    /// <summary>Left side less right side: positive outside.</summary>
    public double Excess(Pose pose) => A * pose.X + B * pose.Z + C * pose.Pitch - D;

    /// <summary>Left side less right side: positive outside.</summary>
    public double Excess(Wrench wrench) => A * wrench.Fx + B * wrench.Fz + C * wrench.Moment - D;
}
