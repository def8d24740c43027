// The plots. A click sets the time, a drag zooms them all, and a double click zooms out.
"use strict";
{
  const { robot } = data, weight = 9.81 * robot.mass, plots = [];
  const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  const digits = value => value === null ? "–" : String(Math.abs(value) >= 100 ? +value.toFixed(1) : +value.toPrecision(3));

  // A step has two samples at one time; moving each on by a hair keeps both.
  const ascending = times => times.map((time, i) => time === times[i - 1] ? time + 1e-7 : time);
  const join = tables => uPlot.join(tables, tables.map(table => table.map(() => 2)));

  const body = (label, key, tint = "body") => ({ label, tint, column: track => track[key] });
  const eachLeg = column => LEGS.map(leg => ({ label: leg, tint: leg, column: track => column(track[leg]) }));
  const both = limit => limit ? [-limit, limit] : [];
  const legLength = knee =>
    Math.hypot(robot.thigh_length + robot.shank_length * Math.cos(knee), robot.shank_length * Math.sin(knee));
  const friction = leg => leg.fz.map((fz, i) => {
    const [sin, cos] = [Math.sin(leg.slope[i]), Math.cos(leg.slope[i])], normal = leg.fx[i] * sin + fz * cos;
    return normal > 0.02 * weight ? Math.max(-3, Math.min(3, (leg.fx[i] * cos - fz * sin) / normal)) : null;
  });

  // A run's touch-down impulses would flatten the forces, so those plots reach only somewhat beyond the plan's.
  const forceUnit = data.run ? "N; run's peaks cut off" : "N";
  const panels = [
    ["Distance", "m", [body("x", "x")]],
    ["Height", "m", [body("z", "z")]],
    ["Pitch", "rad, nose down", [body("pitch", "pitch")]],
    ["Velocity", "m/s", [body("vx", "vx"), body("vz", "vz", "good")]],
    ["Vertical force", forceUnit, eachLeg(leg => leg.fz)],
    ["Forward force", forceUnit, eachLeg(leg => leg.fx)],
    ["Hip torque", "N m", eachLeg(leg => leg.hipTorque), both(robot.torque_limit.hip)],
    ["Knee torque", "N m", eachLeg(leg => leg.kneeTorque), both(robot.torque_limit.knee)],
    ["Friction", "shear / normal", eachLeg(friction), both(robot.friction)],
    ["Leg length", "m", eachLeg(leg => leg.knee.map(legLength)), [robot.leg_length.min, robot.leg_length.max]],
    ["Hip speed", "rad/s", eachLeg(leg => leg.hipRate), both(robot.speed_limit?.hip)],
    ["Knee speed", "rad/s", eachLeg(leg => leg.kneeRate), both(robot.speed_limit?.knee)],
  ];

  const drawLimits = (plot, limits) => {
    const { ctx, bbox } = plot;
    ctx.save();
    Object.assign(ctx, { strokeStyle: colour("bad"), lineWidth: devicePixelRatio });
    ctx.setLineDash([2 * devicePixelRatio, 3 * devicePixelRatio]);
    for (const limit of limits) ctx.stroke(new Path2D(`M${bbox.left} ${plot.valToPos(limit, "y", true)}h${bbox.width}`));
    ctx.restore();
  };

  const addPlot = ([title, unit, curves, limits = []]) => {
    const card = append(byId("plots"), "div", "card");
    append(append(card, "h2", "", `${title} `), "small", "", limits.length ? `${unit}; limits in red` : unit);
    const holder = append(card, "div"), columns = tracks.map(track => curves.map(curve => curve.column(track)));
    const axis = { stroke: () => colour("muted"), font: "11px system-ui, sans-serif", ticks: { show: false }, gap: 3 };
    axis.grid = { stroke: () => colour("line"), width: 1 };
    const series = tracks.flatMap((track, k) => curves.map((curve, c) => ({
      label: k ? "run" : curve.label,
      stroke: () => colour(curve.tint),
      width: k ? 1 : 1.75,
      dash: k ? [4, 3] : undefined,
      points: { show: false },
      value: () => digits(reader(track, now)(columns[k][c])),
    })));
    const most = unit === forceUnit ? 1.6 * columns[0].flat().reduce((a, b) => Math.max(a, Math.abs(b)), weight / 4) : Infinity;
    const range = (_, min, max) => min === max && !limits.length ? [min - 1, max + 1] :
      uPlot.rangeNum(Math.min(Math.max(min, -most), ...limits), Math.max(Math.min(max, most), ...limits), 0.08, true);
    const plot = new uPlot({
      width: 280,
      height: 140,
      pxAlign: false,
      padding: [6, 10, 0, 0],
      series: [{}, ...series],
      axes: [
        { ...axis, size: 22, values: (_, ticks) => ticks.map(tick => `${tick} s`) },
        { ...axis, space: 24, size: (_, labels) => 12 + 6.5 * Math.max(4, ...(labels ?? []).map(label => label.length)) },
      ],
      scales: { x: { time: false }, y: { range } },
      cursor: { y: false, points: { show: false } },
      legend: { markers: { dash: (_, i) => i > curves.length ? "dashed" : "solid" } },
      hooks: { draw: [plot => drawLimits(plot, limits)], setScale: [(plot, key) => key === "x" && zoomAll(plot.scales.x)] },
    }, join(tracks.map((track, k) => [ascending(track.t), ...columns[k]])), holder);

    const cursor = append(plot.over, "div", "now");
    plot.over.addEventListener("click", () => jumpTo(plot.posToVal(plot.cursor.left, "x")));
    const show = () => {
      const { min, max } = plot.scales.x;
      Object.assign(cursor.style, { left: `${100 * (now - min) / (max - min)}%`, display: now < min || now > max ? "none" : "" });
      plot.setLegend({ idx: 0 }, false);
    };
    plot.hooks.draw.push(show);
    views.push(show);
    plots.push(plot);
    const fit = () => holder.clientWidth !== plot.width && plot.setSize({ width: holder.clientWidth, height: plot.height });
    new ResizeObserver(fit).observe(holder);
  };

  const zoomAll = ({ min, max }) =>
    plots.filter(plot => plot.scales.x.min !== null && (plot.scales.x.min !== min || plot.scales.x.max !== max))
      .forEach(plot => plot.setScale("x", { min, max }));

  panels.forEach(addPlot);
  matchMedia("(prefers-color-scheme: dark)").onchange = () => plots.forEach(plot => plot.redraw());
}
