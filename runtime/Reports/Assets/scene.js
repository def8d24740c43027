// The robot over the terrain. Points are [x, z] in metres until `pixel` turns them into the scene's units.
"use strict";
{
  const { robot, scene } = data, svg = byId("scene");
  const link = robot.thigh_length / 13, radius = Math.max(robot.body_radius, link);
  const pixel = ([x, z]) => [scene.scale * (x - scene.left), scene.scale * (scene.top - z)];
  const line = (...points) => points.flat().every(Number.isFinite) ? `M${points.map(pixel).join("L")}` : "";

  /** The point at a distance from another, straight down turned by an angle about +y. */
  const toward = ([x, z], distance, angle) => [x - distance * Math.sin(angle), z - distance * Math.cos(angle)];

  const shape = (className, width) => {
    const path = svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
    path.setAttribute("class", className);
    if (width) Object.assign(path.style, { fill: "none", strokeWidth: width * scene.scale });
    return path;
  };

  const posture = (track, time) => {
    const at = reader(track, time), centre = [at(track.x) ?? NaN, at(track.z) ?? NaN], pitch = at(track.pitch);
    const legs = LEGS.map((name, front) => {
      const leg = track[name], hip = toward(centre, robot.body_length * (0.5 - front), pitch + Math.PI / 2);
      const knee = toward(hip, robot.thigh_length, pitch + at(leg.hip));
      const foot = toward(knee, robot.shank_length, pitch + at(leg.hip) + at(leg.knee));
      return { hip, knee, foot, contact: at(leg.contact) > 0.5, force: [at(leg.fx), at(leg.fz)], slope: at(leg.slope) };
    });
    return { centre, pitch, legs };
  };

  // The plan's largest force is drawn a body length long.
  const peak = LEGS.reduce((most, leg) =>
    data.plan[leg].fz.reduce((most, fz, i) => Math.max(most, Math.hypot(fz, data.plan[leg].fx[i])), most), 1e-9);
  const arrow = ({ foot, force: [fx, fz] }) => {
    const length = robot.body_length * Math.hypot(fx, fz) / peak, angle = Math.atan2(fx, fz), tip = toward(foot, -length, angle);
    const barb = turn => toward(tip, Math.min(2 * link, length / 2), angle + turn);
    return line(foot, tip) + line(barb(0.45), tip, barb(-0.45));
  };
  const cone = ({ foot, slope }) => {
    const edge = side => toward(foot, -0.9 * robot.thigh_length, slope + side * Math.atan(robot.friction));
    return line(edge(1), foot, edge(-1));
  };
  const capsule = ({ pitch, legs }) => {
    const cap = (hip, from) => Array.from({ length: 9 }, (_, k) => toward(hip, radius, pitch + from + k * Math.PI / 8));
    const points = [...cap(legs[0].hip, 0), ...cap(legs[1].hip, Math.PI)];
    return line(...points, points[0]);
  };

  /** Shows the whole scene if the robot stays large enough in it, and otherwise follows the robot. */
  const aim = centre => {
    const box = svg.getBoundingClientRect(), screen = [box.width || 1, box.height || 1];
    const size = [scene.width, scene.height * 1.04];
    const perPixel = Math.min(Math.max(size[0] / screen[0], size[1] / screen[1]), robot.body_length * scene.scale / 60);
    const view = screen.map(pixels => pixels * perPixel), target = pixel(centre);
    const corner = view.map((seen, axis) => seen >= size[axis]
      ? (size[axis] - seen) * (axis ? 1 : 0.5)
      : Math.min(size[axis] - seen, Math.max(0, (target[axis] || 0) - seen / 2)));
    svg.setAttribute("viewBox", [...corner, ...view].join(" "));
    svg.style.setProperty("--pixel", perPixel);
  };

  const cones = LEGS.map(leg => shape(`cone ${leg}`)), torso = shape("torso", 2 * radius);
  const links = LEGS.map(leg => shape(`leg ${leg}`, link)), joints = shape("", 0.6 * link);
  const forces = shape("force"), run = shape("outline");
  joints.style.stroke = "var(--card)";
  views.push(time => {
    const { centre, legs } = posture(data.plan, time), pushing = legs.filter(leg => leg.contact && byId("forces").checked);
    torso.setAttribute("d", line(legs[0].hip, legs[1].hip));
    joints.setAttribute("d", [centre, ...legs.flatMap(leg => [leg.hip, leg.knee])].map(point => line(point, point)).join(""));
    forces.setAttribute("d", pushing.map(arrow).join(""));
    legs.forEach((leg, i) => {
      links[i].setAttribute("d", line(leg.hip, leg.knee, leg.foot));
      cones[i].setAttribute("d", pushing.includes(leg) ? cone(leg) : "");
    });
    if (data.run) {
      const real = posture(data.run, time);
      run.setAttribute("d", capsule(real) + real.legs.map(leg => line(leg.hip, leg.knee, leg.foot)).join(""));
    }
    aim(centre);
  });
  svg.style.aspectRatio = scene.width / scene.height;
  byId("forces").onchange = () => seek(now);
  new ResizeObserver(() => seek(now)).observe(svg);
}
