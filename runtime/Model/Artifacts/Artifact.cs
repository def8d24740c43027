namespace Jerboa;

/// <summary>Everything that the planner needs and that depends on the robot alone.</summary>
public sealed partial class Artifact
{
    internal Artifact(Robot robot, IReadOnlyList<Cell> cells, HullNode[] hulls, TakeOffEnvelope envelope, string checksum)
    {
        (Robot, Cells, Hulls, Envelope, Checksum) = (robot, cells, hulls, envelope, checksum);
    }

    /// <summary>The robot that it was built for.</summary>
    public Robot Robot { get; }

    /// <summary>The cells of the C-space.</summary>
    public IReadOnlyList<Cell> Cells { get; }

    /// <summary>SHA-256 of the stored content, in hexadecimal.</summary>
    public string Checksum { get; }

    /// <summary>The tree over the cells; the root comes first.</summary>
    internal HullNode[] Hulls { get; }

    internal TakeOffEnvelope Envelope { get; }
}
