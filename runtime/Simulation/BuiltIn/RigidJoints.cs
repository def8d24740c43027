using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>What the joints add to a step of a built-in simulator: torques, damping, dry friction and rigid stops.</summary>
/// <param name="drives">One for each joint. The joints come last among the velocities.</param>
/// <param name="step">[s]</param>
internal sealed class RigidJoints(Drive[] drives, double step)
{
    // A stop here is rigid, so it is hit hard when it takes this much speed [rad/s]: what carries MuJoCo's 0.02 rad past it.
    private const double HardStopSpeed = 3;

    /// <summary>The most rows that they add, and their keys: each joint's friction, and then each joint's stop.</summary>
    public int Rows => 2 * drives.Length;

    /// <summary>Adds the torques [N m] to a generalised impulse. Damping acts at the mean of the old and the new rate.</summary>
    public void Drive(ReadOnlySpan<double> torques, ReadOnlySpan<double> velocity, Span<double> massMatrix, Span<double> impulse)
    {
        for (int joint = 0; joint < drives.Length; joint++)
        {
            int index = velocity.Length - drives.Length + joint;
            double damping = drives[joint].Model.Damping;
            impulse[index] += step * (torques[joint] - damping * velocity[index]);
            massMatrix[index * velocity.Length + index] += step / 2 * damping;
        }
    }

    /// <summary>Adds each joint's dry friction and stop, from the state that a step begins in. Returns a stop hit hard.</summary>
    public Hit? Constrain(Impulses impulses, ReadOnlySpan<double> position, ReadOnlySpan<double> velocity)
    {
        Hit? hit = null;
        Span<double> row = stackalloc double[velocity.Length];
        for (int joint = 0; joint < drives.Length; joint++)
        {
            var (name, model, _) = drives[joint];
            var index = ^(drives.Length - joint);
            row.Clear();
            if (model.Friction > 0)
            {
                row[index] = 1;
                impulses.AddDrag(joint, row, step * model.Friction);
            }

            double ahead = position[index] + step * velocity[index], toRange = model.Range.Clamp(ahead) - ahead;
            if (Math.Abs(toRange) > 0)
            {
                row[index] = Math.Sign(toRange);
                impulses.AddPush(drives.Length + joint, row, 0);
                if (-Math.Sign(toRange) * velocity[index] > HardStopSpeed)
                {
                    hit ??= new(name, Hit.Stop);
                }
            }
        }

        return hit;
    }
}
