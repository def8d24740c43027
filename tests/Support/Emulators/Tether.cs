using Jerboa.Control;
using Jerboa.Simulation;

namespace Jerboa.Support;

/// <summary>A robot whose torso hangs still in a plan's first pose. Its legs swing in the plane, and touch nothing.</summary>
internal sealed class Tether : ISimulator
{
    private const int Substeps = 10;

    private readonly PlanarModel model;
    private readonly Drive[] drives;
    private Coordinates posture, rates;
    private long exchanges;

    public Tether(Plan plan, double rate)
    {
        var world = World.Of(SimulatorKind.BuiltIn, plan.Robot, plan.Scenario.Terrain, Simulator.StartOf(plan));
        (Rate, model, posture) = (rate, world.Robot.Model, world.Posture);
        drives = world.Body.HasAbduction ? Drive.Motors(world.Robot) : Drive.Planar(world.Robot);
    }

    public double Rate { get; }

    public Sample Truth => default;

    public string? Collision => null;

    private bool IsQuadruped => drives.Length == Quadruped.Motors;

    public bool Exchange(in RobotCommand command, out RobotState state)
    {
        var (planar, motors) = (command.Joints, IsQuadruped ? Drive.Spread(drives, command) : default);
        var commands = IsQuadruped ? motors : (ReadOnlySpan<JointCommand>)planar;
        QuadrupedJoints<JointState> each = default;
        Joints<JointState> joints = default;
        for (int step = 0; step < Substeps; step++)
        {
            for (int drive = 0; drive < drives.Length; drive++)
            {
                int? index = Coordinates.FirstJoint + drives[drive].PlanarJoint;
                var (angle, rate) = index is { } free ? (posture[free], rates[free]) : (0, 0);
                each[drive] = new(angle, rate, command.Run ? commands[drive].TorqueAt(angle, rate) : 0);
            }

            each[..Joint.Count].CopyTo(joints);
            joints = IsQuadruped ? Quadruped.Paired(each) : joints;
            Swing(joints, command.Run ? 1 / (Rate * Substeps) : 0);
        }

        double time = ++exchanges / Rate;
        state = IsQuadruped
            ? RobotState.OfQuadruped(time, each, new(Rotation.Identity, default, new(0, 0, Robot.Gravity)), null, 0)
            : new(time, joints, false, default, default, false);
        return true;
    }

    public void Dispose()
    {
    }

    /// <summary>With the torso fixed, each leg is a double pendulum of its own.</summary>
    private void Swing(Joints<JointState> joints, double step)
    {
        var body = new Multibody(model, posture);
        var bias = body.InverseDynamics(rates, default);
        foreach (var leg in Legs.Both)
        {
            int hip = 2 * (int)leg;
            HipKnee first = body.Momentum(Coordinates.Unit(Coordinates.FirstJoint + hip))[leg];
            HipKnee second = body.Momentum(Coordinates.Unit(Coordinates.FirstJoint + hip + 1))[leg];
            double atHip = joints[hip].Torque - bias[leg].Hip, atKnee = joints[hip + 1].Torque - bias[leg].Knee;
            var change = new HipKnee(second.Knee * atHip - second.Hip * atKnee, first.Hip * atKnee - first.Knee * atHip);
            rates += step / (first.Hip * second.Knee - first.Knee * second.Hip) * default(Coordinates).With(leg, change);
        }

        posture += step * rates;
    }
}
