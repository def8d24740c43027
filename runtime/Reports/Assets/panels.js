// What is plotted against time for a planar plan.
/* global addPlots, body, both, data, eachLeg, forceUnit, LEAST_LOAD, LEGS, limitsOfLegs, red, torqueUnit */
"use strict";
{
  const { robot } = data, { weight } = robot;
  /** @type {(key: TorsoKey) => Curve} */
  const sideways = key => ({ label: "plan", tint: "body", column: track => track[key] ?? track.t.map(() => 0) });

  /**
   * The limit of a motor with a curve depends on its speed, so only its own plot can show it.
   * @type {(joint: JointName) => Limit[]}
   */
  const torqueLimits = joint => robot.hasBody ? [] : red(both(robot.back[joint].torque));
  /** @type {(leg: LimbTrack, limb: Limb) => Column} */
  const legLength = (leg, { foot: [x, z] }) => leg.knee.map(knee => Math.hypot(
    x * Math.cos(knee) + z * Math.sin(knee), z * Math.cos(knee) - x * Math.sin(knee) - robot.thighLength));
  /** @type {(leg: LimbTrack) => Column} */
  const friction = leg => leg.fz.map((fz, i) => {
    const [sin, cos] = [Math.sin(leg.slope[i]), Math.cos(leg.slope[i])], normal = leg.fx[i] * sin + fz * cos;
    return normal > LEAST_LOAD * weight ? Math.max(-3, Math.min(3, (leg.fx[i] * cos - fz * sin) / normal)) : null;
  });
  const frictionsMet = [...new Set(LEGS.flatMap(leg => data.plan[leg].friction.filter((_, i) => data.plan[leg].contact[i])))];

  /** @type {Panel[]} */
  const panels = [
    ["Distance", "m", [body("x", "x")]],
    ["Height", "m", [body("z", "z")]],
    ["Pitch", "rad, nose down", [body("pitch", "pitch")]],
    ["Velocity", "m/s", [body("vx", "vx"), body("vz", "vz", "good")]],
    ["Vertical force", forceUnit, eachLeg(leg => leg.fz)],
    ["Forward force", forceUnit, eachLeg(leg => leg.fx)],
    ["Hip torque", torqueUnit, eachLeg(leg => leg.hipTorque), torqueLimits("hip")],
    ["Knee torque", torqueUnit, eachLeg(leg => leg.kneeTorque), torqueLimits("knee")],
    ["Friction", "shear / normal", eachLeg(friction), red(frictionsMet.flatMap(both))],
    ["Leg length", "m", eachLeg(legLength), red(robot.legLength)],
    ["Hip speed", "rad/s", eachLeg(leg => leg.hipRate), limitsOfLegs(leg => both(leg.hip.fastest))],
    ["Knee speed", "rad/s", eachLeg(leg => leg.kneeRate), limitsOfLegs(leg => both(leg.knee.fastest))],
  ];
  if (robot.hasBody) {
    panels.push(
      ["Hip angle", "rad", eachLeg(leg => leg.hip), limitsOfLegs(leg => leg.hip.range ?? [])],
      ["Knee angle", "rad", eachLeg(leg => leg.knee), limitsOfLegs(leg => leg.knee.range ?? [])]);
  }
  if (data.run?.roll) {
    panels.push(
      ["Roll", "rad, left side up", [sideways("roll")]],
      ["Heading", "rad, to the left", [sideways("heading")]],
      ["Sideways drift", "m, to the left", [sideways("y")]]);
  }

  addPlots(panels);
}
