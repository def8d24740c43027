using System.Globalization;
using System.Security;
using Jerboa.Control;

namespace Jerboa.Simulation;

/// <summary>
/// A robot and its terrain as a MuJoCo model. The planner's feet are points and its links lines, but MuJoCo's need a radius. So
/// every part grows by one thin skin and the terrain shrinks by the same: parts touch exactly when the planner's would.
/// </summary>
public static class Mjcf
{
    /// <summary>The model's XML, with the robot standing over the scenario's start as the keyframe "start".</summary>
    /// <exception cref="InputException">The robot's inertia is too small to hold its legs.</exception>
    public static string Of(Robot robot, Scenario scenario)
    {
        var ground = scenario.Terrain.Between(scenario.StartX, scenario.StartX) is [var under, ..]
            ? under
            : scenario.Terrain.Segments[0];
        Vector2d middle = ground.PointAt(scenario.StartX), half = robot.BodyLength / 2 * ground.Tangent;
        var centre = middle + robot.LegLength.Middle * ground.Normal;
        return Of(robot, scenario.Terrain, new(new(centre.X, centre.Z, ground.Pitch), default, middle - half, middle + half));
    }

    internal static string Of(Robot robot, Terrain terrain, StanceState start)
    {
        var masses = MassModel.Typical(robot);
        double skin = 0.002 * (robot.ThighLength + robot.ShankLength), half = robot.BodyLength / 2;
        var (torque, speed) = (robot.TorqueLimit, robot.MaxSpeed);
        return string.Create(CultureInfo.InvariantCulture, $"""
            <mujoco model="{SecurityElement.Escape(string.Concat(robot.Name.Where(letter => !char.IsControl(letter))))}">
              <compiler angle="radian" inertiafromgeom="false"/>
              <option timestep="{1 / Simulator.PhysicsRate}" gravity="0 0 {-Robot.Gravity}" cone="elliptic" impratio="10"/>
              <size nuser_geom="1" nconmax="50" njmax="150"/>
              <default>
                <joint axis="0 1 0"/>
                <geom contype="1" conaffinity="0" friction="{robot.Friction} 0 0" solref="0.001 1" solimp="0.95 0.99 0.001"/>
                <default class="terrain">
                  <geom type="box" contype="0" conaffinity="1" rgba="0.6 0.55 0.45 1"/>
                </default>
              </default>
              <custom>
                <!-- MJCF has no speed limit. At these speeds [rad/s] the driver lets a motor only brake. -->
                <numeric name="speed_limit" data="{speed.Hip} {speed.Knee} {speed.Hip} {speed.Knee}"/>
              </custom>
              <worldbody>
                <light directional="true" pos="0 -1 3" dir="0 0.3 -1"/>
            {string.Join('\n', TerrainBoxes.Of(terrain, skin, robot.LegLength.Max).Select(box => Geom(box, robot.BodyLength)))}
                <body name="torso">
                  <joint name="x" type="slide" axis="1 0 0"/>
                  <joint name="z" type="slide" axis="0 0 1"/>
                  <joint name="pitch"/>
                  {Torso(robot, masses)}
                  <geom name="torso" type="capsule" fromto="{-half} 0 0 {half} 0 0" size="{robot.BodyRadius + skin}"
                        user="{1 + (int)Link.Torso}"/>
            {Limb(robot, masses, Leg.Back, skin)}
            {Limb(robot, masses, Leg.Front, skin)}
                </body>
              </worldbody>
              <actuator>
                {Motor("back_hip", torque.Hip)}
                {Motor("back_knee", torque.Knee)}
                {Motor("front_hip", torque.Hip)}
                {Motor("front_knee", torque.Knee)}
              </actuator>
              <keyframe>
                <key name="start" qpos="{string.Join(' ', Simulator.Coordinates(robot, start).Select(Number))}"/>
              </keyframe>
            </mujoco>

            """);
    }

    private static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static string Geom(Box box, double halfWidth) => FormattableString.Invariant($"""
            <geom class="terrain" pos="{box.Centre.X} 0 {box.Centre.Z}" euler="0 {box.Pitch} 0"
                  size="{box.Half.X} {halfWidth} {box.Half.Z}"/>
        """);

    private static string Motor(string joint, double limit) =>
        $"""<motor name="{joint}" joint="{joint}" ctrllimited="true" ctrlrange="{Number(-limit)} {Number(limit)}"/>""";

    private static string Inertial(Vector2d centre, double mass, double inertia) => FormattableString.Invariant(
        $"""<inertial pos="{centre.X} 0 {centre.Z}" mass="{mass}" diaginertia="{inertia} {inertia} {inertia}"/>""");

    /// <summary>The whole standing robot, less its legs.</summary>
    private static string Torso(Robot robot, MassModel masses)
    {
        var (first, second) = MassModel.StandingLegs(robot);
        double mass = masses.Mass - 2 * masses.LegMass;
        var centre = -masses.LegMass / mass * first;
        double inertia = masses.PitchInertia - masses.LegMass * second - mass * centre.Dot(centre);
        return inertia > 0
            ? Inertial(centre, mass, inertia)
            : throw new InputException(
                $"pitch_inertia is {robot.PitchInertia:G3} kg m^2, but MuJoCo's legs, of 10% of the mass, "
                + $"need more than {robot.PitchInertia - inertia:G3}.");
    }

    private static string Limb(Robot robot, MassModel masses, Leg leg, double skin)
    {
        var (name, link) = leg == Leg.Back ? ("back", Link.BackThigh) : ("front", Link.FrontThigh);
        double thigh = robot.ThighLength, shank = robot.ShankLength;
        return string.Create(CultureInfo.InvariantCulture, $"""
                  <body name="{name}_thigh" pos="{robot.HipPosition(leg, default).X} 0 0">
                    <joint name="{name}_hip" armature="{masses.RotorInertia}"/>
                    {Rod(MassModel.ThighShare * masses.LegMass, thigh)}
                    <geom name="{name}_thigh" type="capsule" fromto="0 0 0 0 0 {-thigh}" size="{skin}" user="{1 + (int)link}"/>
                    <body name="{name}_shank" pos="0 0 {-thigh}">
                      <joint name="{name}_knee" armature="{masses.RotorInertia}"/>
                      {Rod(MassModel.ShankShare * masses.LegMass, shank)}
                      <geom name="{name}_shank" type="capsule" fromto="0 0 0 0 0 {(Links.FootShare - 1) * shank}" size="{skin}"
                            user="{2 + (int)link}"/>
                      <geom name="{name}_foot" pos="0 0 {-shank}" size="{skin}" user="{-1 - (int)leg}"/>
                    </body>
                  </body>
            """);

        static string Rod(double mass, double length) => Inertial(new(0, -length / 2), mass, mass * length * length / 12);
    }
}
