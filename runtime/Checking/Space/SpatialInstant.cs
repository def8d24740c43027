using static Jerboa.SpatialCoordinates;

namespace Jerboa.Checking;

/// <summary>
/// The checker's equations in one posture. A load or a velocity here has eighteen values: the torso's linear and angular part
/// on its own axes, and then the joints.
/// </summary>
internal sealed class SpatialInstant
{
    private readonly SpatialLinkage linkage;
    private readonly SpatialDynamics dynamics;
    private readonly Series[] values = new Series[Count];

    public SpatialInstant(SpatialModel model)
    {
        linkage = new(model);
        dynamics = new(linkage);
    }

    /// <summary>The torso's axes.</summary>
    public Basis Attitude => new(linkage.Torso.X.Halfway, linkage.Torso.Y.Halfway, linkage.Torso.Z.Halfway);

    /// <summary>The middle of the four feet's centres, and the heading of the torso's x axis.</summary>
    public Placement Placement
    {
        get
        {
            Xyz middle = default;
            for (int foot = 0; foot < SpatialModel.Feet; foot++)
            {
                middle += 1.0 / SpatialModel.Feet * linkage.FootCentre(foot).Halfway;
            }

            return new(middle.X, middle.Y, Math.Atan2(Attitude.X.Y, Attitude.X.X));
        }
    }

    public void Place(in SpatialCoordinates posture)
    {
        Write(posture, values);
        linkage.PlaceTorso(values);
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            linkage.PlaceLimb(foot, values);
        }
    }

    /// <summary>The velocity that rates of the coordinates give.</summary>
    public SpatialCoordinates Velocity(SpatialCoordinates rates)
    {
        Write(rates, values);
        new Vector6(Attitude.Local(rates.Position), Attitude.Local(linkage.TorsoSpin(values).Halfway)).CopyTo(rates);
        return rates;
    }

    /// <summary>M a: the load that accelerates the robot from rest, with no gravity.</summary>
    public SpatialCoordinates Inertia(in SpatialCoordinates acceleration) => Needed(acceleration, null, _ => default);

    /// <summary>The load that is left when the ground pushes on a phase's planted feet [N, world], in some gravity [m/s^2].</summary>
    public SpatialCoordinates Holding(SpatialPhase phase, Func<PlantedFoot, Xyz> force, double gravity) =>
        Needed(new() { Position = Attitude.Local(new(0, 0, gravity)) }, phase, force);

    /// <summary>Writes M by rows. Two limbs share no entry, so one call for each kind of joint finds all four limbs' own.</summary>
    public void MassMatrix(Span<double> matrix)
    {
        matrix.Clear();
        for (int row = 0; row < FirstJoint; row++)
        {
            SpatialCoordinates unit = default;
            unit[row] = 1;
            var load = Inertia(unit);
            for (int column = 0; column < Count; column++)
            {
                matrix[row * Count + column] = matrix[column * Count + row] = load[column];
            }
        }

        for (int joint = 0; joint < LimbJoints.Count; joint++)
        {
            SpatialCoordinates units = default;
            for (int foot = 0; foot < SpatialModel.Feet; foot++)
            {
                units[JointOf(foot, joint)] = 1;
            }

            var load = Inertia(units);
            for (int foot = 0; foot < SpatialModel.Feet; foot++)
            {
                load[JointOf(foot, 0)..JointOf(foot + 1, 0)].CopyTo(matrix[(JointOf(foot, joint) * Count + JointOf(foot, 0))..]);
            }
        }
    }

    /// <summary>The whole robot's, about an axis of the torso through its centre of mass [kg m^2]: by parallel axes.</summary>
    public double CentralInertia(int axis)
    {
        SpatialCoordinates unit = default;
        Vector6.Unit(Roll + axis).CopyTo(unit);
        var load = Inertia(unit);
        var (force, moment) = Vector6.Of(load);
        return moment[axis] - force.Dot(force) / linkage.Model.Mass;
    }

    private static void Write(in SpatialCoordinates constants, Series[] series)
    {
        for (int i = 0; i < Count; i++)
        {
            series[i] = constants[i];
        }
    }

    private SpatialCoordinates Needed(in SpatialCoordinates acceleration, SpatialPhase? phase, Func<PlantedFoot, Xyz> force)
    {
        var (linear, angular) = Vector6.Of(acceleration);
        Write(acceleration, dynamics.Accelerations);
        dynamics.Begin(LinkMotion.FromRest(linear, angular));
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            var planted = phase?.Feet[foot];
            dynamics.AddLimb(foot, planted, planted is null ? default : force(planted));
        }

        SpatialCoordinates load = default;
        new Vector6(dynamics.Unsupplied.Force.Halfway, dynamics.Unsupplied.Moment.Halfway).CopyTo(load);
        for (int joint = FirstJoint; joint < Count; joint++)
        {
            load[joint] = dynamics.Torques[joint].Halfway;
        }

        return load;
    }
}
