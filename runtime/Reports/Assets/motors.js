// Torque against speed, inside each motor's curve. A dot marks the plan at the present time.
/* global addCard, append, areAlike, data, keepFitted, LIMBS, LIMIT_DASH, plotFrame, reader, RUN_DASH, strokeInPlot, torqueUnit,
   uPlot, views */
"use strict";
if (data.robot.hasBody) {
  const { robot } = data;

  /**
   * The corners [rad/s, N m] of what a motor can give. Its second half is the first, turned about the origin.
   * @type {(joint: Joint) => Vector[]}
   */
  const envelope = ({ torque, brakeTorque, cornerSpeed, speed, fastest }) => {
    const half = [[-fastest, brakeTorque], [0, brakeTorque], [0, torque], [cornerSpeed, torque], [speed, 0], [fastest, 0]];
    return [...half, ...half.map(([rate, limit]) => [-rate, -limit]), half[0]];
  };

  /**
   * One path for each motor that the track tells apart.
   * @type {(leg: LimbTrack, joint: JointName) => Vector[][]}
   */
  const paths = (leg, joint) => (leg.left ? [leg.left, leg.right] : [leg]).map(motor =>
    motor[`${joint}Rate`].map((rate, i) => [rate, motor[`${joint}Torque`][i]]).filter(point => !point.includes(null)));

  /** @type {(joint: JointName, title: string) => void} */
  const addMotorPlot = (joint, title) => {
    const envelopes = LIMBS.map(leg => envelope(robot[leg][joint])), alike = areAlike(envelopes);
    const holder = addCard(`${title} torque against speed`, `${torqueUnit}, rad/s; curve dotted`);
    const shown = [...envelopes, ...LIMBS.flatMap(leg => paths(data.plan[leg], joint))].flat();
    /** @type {(axis: number) => [number, number]} */
    const range = axis => {
      const reach = 1.08 * shown.reduce((most, point) => Math.max(most, Math.abs(point[axis])), 0);
      return [-reach, reach];
    };

    /** @type {(plot: uPlot) => void} */
    const draw = plot => {
      /** @type {(points: Vector[], tint: string, width: number, dash?: number[]) => void} */
      const stroke = (points, tint, width, dash = []) => strokeInPlot(plot, points, tint, width, dash);
      LIMBS.forEach((leg, i) => {
        stroke(envelopes[i], alike ? "bad" : leg, 1, LIMIT_DASH);
        if (data.run) paths(data.run[leg], joint).forEach(path => stroke(path, leg, 0.5, RUN_DASH));
        paths(data.plan[leg], joint).forEach(path => stroke(path, leg, 1.75));
      });
    };
    const plot = new uPlot({
      ...plotFrame("", 32, 190),
      series: [{}, {}],
      scales: { x: { time: false, range: range(0) }, y: { range: range(1) } },
      cursor: { show: false },
      legend: { show: false },
      hooks: { draw: [draw] },
    }, [range(0), [null, null]], holder);

    /** @type {(value: number, range: number[]) => string} */
    const percent = (value, [least, most]) => `${100 * (value - least) / (most - least)}%`;
    const ranges = [range(0), range(1)];
    for (const leg of LIMBS) {
      const dot = append(plot.over, "div", `dot ${leg} ${joint}`);
      dot.style.background = `var(--${leg})`;
      views.push(time => {
        const at = reader(data.plan, time), motor = data.plan[leg];
        dot.style.left = percent(at(motor[`${joint}Rate`]), ranges[0]);
        dot.style.bottom = percent(at(motor[`${joint}Torque`]), ranges[1]);
      });
    }
    keepFitted(plot, holder);
  };

  if (robot.limbs) addMotorPlot("abduction", "Abduction");
  addMotorPlot("hip", "Hip");
  addMotorPlot("knee", "Knee");
}
