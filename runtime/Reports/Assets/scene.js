// The robot over the terrain. Points are [x, z] in metres until `pixel` turns them into the scene's units.
/* global byId, data, LEGS, now, reader, seek, views */
"use strict";
{
  const { robot, scene } = data, svg = byId("scene");
  const link = robot.lineWidth, labels = [...svg.querySelectorAll("text")], TORSO = 0;
  /** @type {(point: Vector) => Pixel} */
  const pixel = ([x, z]) => [scene.scale * (x - scene.left), scene.scale * (scene.top - z)];
  /** @type {(...points: Vector[]) => string} */
  const line = (...points) => points.flat().every(Number.isFinite) ? `M${points.map(pixel).join("L")}` : "";

  /**
   * The point at a distance from another, straight down turned by an angle about +y.
   * @type {(point: Vector, distance: number, angle: number) => Vector}
   */
  const toward = ([x, z], distance, angle) => [x - distance * Math.sin(angle), z - distance * Math.cos(angle)];

  /**
   * A point of a link, whose frame has an origin and an angle about +y.
   * @type {(frame: Frame, point: Vector) => Vector}
   */
  const inWorld = ({ origin, angle }, [x, z]) => toward(toward(origin, -z, angle), -x, angle + Math.PI / 2);

  /** @type {(className: string, width?: number) => SVGPathElement} */
  const addPath = (className, width) => {
    const path = svg.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "path"));
    path.setAttribute("class", className);
    if (width) Object.assign(path.style, { fill: "none", strokeWidth: width * scene.scale });
    return path;
  };

  /**
   * The frames are the torso's, and then the thigh's and the shank's of each leg.
   * @param {Track} track
   * @param {number} time
   */
  const posture = (track, time) => {
    const at = reader(track, time), centre = [at(track.x) ?? NaN, at(track.z) ?? NaN];
    const frames = [{ origin: centre, angle: at(track.pitch) }];
    const legs = LEGS.map((name, front) => {
      const leg = track[name], slope = at(leg.slope), hip = [robot.bodyLength * (front - 0.5), 0];
      const thigh = { origin: inWorld(frames[TORSO], hip), angle: at(track.pitch) + at(leg.hip) };
      const shank = { origin: inWorld(thigh, [0, -robot.thighLength]), angle: thigh.angle + at(leg.knee) };
      const foot = inWorld(shank, robot[name].foot), touching = toward(foot, robot.footRadius, slope);
      const force = [at(leg.fx), at(leg.fz)], friction = at(leg.friction);
      frames.push(thigh, shank);
      return { hip: thigh.origin, knee: shank.origin, foot, touching, contact: at(leg.contact) > 0.5, force, slope, friction };
    });
    const shapes = robot.shapes.map(shape =>
      ({ ...shape, from: inWorld(frames[shape.link], shape.from), to: inWorld(frames[shape.link], shape.to) }));
    return { centre, legs, shapes };
  };

  // The plan's largest force is drawn a body length long.
  const peak = LEGS.reduce((most, leg) =>
    data.plan[leg].fz.reduce((most, fz, i) => Math.max(most, Math.hypot(fz, data.plan[leg].fx[i])), most), 1e-9);
  /** @type {(contact: Contact) => string} */
  const arrow = ({ touching, force: [fx, fz] }) => {
    const length = robot.bodyLength * Math.hypot(fx, fz) / peak, angle = Math.atan2(fx, fz);
    const tip = toward(touching, -length, angle);
    /** @type {(turn: number) => Vector} */
    const barb = turn => toward(tip, Math.min(2 * link, length / 2), angle + turn);
    return line(touching, tip) + line(barb(0.45), tip, barb(-0.45));
  };
  /** @type {(contact: Contact) => string} */
  const cone = ({ touching, slope, friction }) => {
    /** @type {(side: number) => Vector} */
    const edge = side => toward(touching, -0.9 * robot.thighLength, slope + side * Math.atan(friction));
    return line(edge(1), touching, edge(-1));
  };
  /** @type {(capsule: Capsule) => string} */
  const outline = ({ from, to, radius }) => {
    const angle = Math.atan2(from[1] - to[1], to[0] - from[0]);
    /** @type {(end: Vector, first: number) => Vector[]} */
    const cap = (end, first) => Array.from({ length: 9 }, (_, k) => toward(end, radius, angle + first + k * Math.PI / 8));
    const points = [...cap(from, 0), ...cap(to, Math.PI)];
    return line(...points, points[0]);
  };

  // The ruler's labels keep their size on the screen, so their room is in screen pixels too.
  const RULER_PIXELS = 20, LEAST_BODY_PIXELS = 60;

  /**
   * Shows the whole scene if the robot stays large enough in it, and otherwise follows the robot.
   * @type {(centre: Vector) => void}
   */
  const aim = centre => {
    const box = svg.getBoundingClientRect(), screen = [box.width || 1, box.height || 1];
    const whole = Math.max(scene.width / screen[0], scene.height / Math.max(1, screen[1] - RULER_PIXELS));
    const perPixel = Math.min(whole, robot.bodyLength * scene.scale / LEAST_BODY_PIXELS);
    const size = [scene.width, scene.height + RULER_PIXELS * perPixel];
    const view = screen.map(pixels => pixels * perPixel), target = pixel(centre);
    const corner = view.map((seen, axis) => seen >= size[axis]
      ? (size[axis] - seen) * (axis ? 1 : 0.5)
      : Math.min(size[axis] - seen, Math.max(0, (target[axis] || 0) - seen / 2)));
    svg.setAttribute("viewBox", [...corner, ...view].join(" "));
    svg.style.setProperty("--pixel", String(perPixel));

    /**
     * A label that the edge would cut is left out.
     * @type {(text: SVGTextElement) => boolean}
     */
    const isCut = text => {
      const { x, y, width, height } = text.getBBox();
      return x < corner[0] || x + width > corner[0] + view[0] || y < corner[1] || y + height > corner[1] + view[1];
    };
    const near = labels.filter(text => Math.abs(Number(text.getAttribute("x")) - corner[0] - view[0] / 2) < view[0]);
    near.map(isCut).forEach((cut, i) => near[i].style.visibility = cut ? "hidden" : "");
  };

  const cones = LEGS.map(leg => addPath(`cone ${leg}`)), spine = addPath("torso", 2 * link);
  const solids = robot.shapes.map(shape => addPath(shape.style, 2 * shape.radius));
  const links = LEGS.map(leg => addPath(`leg ${leg}`, link)), joints = addPath("", 0.6 * link);
  const forces = addPath("force"), run = addPath("outline");
  joints.style.stroke = "var(--card)";
  views.push(time => {
    const { centre, legs, shapes } = posture(data.plan, time);
    const pushing = legs.filter(leg => leg.contact && byId("forces").checked);
    spine.setAttribute("d", line(legs[0].hip, legs[1].hip));
    shapes.forEach((shape, i) => solids[i].setAttribute("d", line(shape.from, shape.to)));
    joints.setAttribute("d", [centre, ...legs.flatMap(leg => [leg.hip, leg.knee])].map(point => line(point, point)).join(""));
    forces.setAttribute("d", pushing.map(arrow).join(""));
    legs.forEach((leg, i) => {
      links[i].setAttribute("d", line(leg.hip, leg.knee, leg.foot));
      cones[i].setAttribute("d", pushing.includes(leg) ? cone(leg) : "");
    });
    if (data.run) {
      // The outlines of thighs and shanks would hide the plan, so those are lines.
      const real = posture(data.run, time), outlined = real.shapes.filter(shape => /torso|foot/.test(shape.style));
      run.setAttribute("d", [...outlined.map(outline), ...real.legs.map(leg => line(leg.hip, leg.knee, leg.foot))].join(""));
    }
    aim(centre);
  });
  svg.style.aspectRatio = String(scene.width / scene.height);
  byId("forces").onchange = () => seek(now);
  new ResizeObserver(() => seek(now)).observe(svg);
}
