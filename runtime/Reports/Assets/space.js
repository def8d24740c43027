// The robot over the terrain in perspective, which the reader can turn.
/* global byId, Camera, cross, data, dot, inWorld, LIMBS, minus, now, onTurn, Painter, pathOf, plus, postureAt, reader, seek,
   skeleton, times, tracks, views, WORLD, X, Y, Z */
"use strict";
{
  const { robot, scene, plan, run } = data, canvas = byId("scene"), view = { ...scene };
  const paths = tracks.map(pathOf), corners = scene.nodes.flatMap(node => node.faces.flatMap(face => face.corners));

  // From the level to straight down [rad].
  const LOWEST = 0.02, HIGHEST = Math.PI / 2;

  // A close-up is so many body lengths high. It is the first view of a course so many body lengths long.
  const CLOSE_UP = 2.8, LONG_COURSE = 12;

  /**
   * The scale and the middle at which the terrain fits, and the robot anywhere on its path.
   * @type {(camera: Camera) => [scale: number, middle: Vector]}
   */
  const fitted = camera => {
    const MARGIN = 12, top = paths[0].map(point => plus(point, camera.up, 0.6 * robot.bodyLength));
    const shown = [...corners, ...top].map(point => camera.project(point));
    const ranges = [0, 1].map(axis =>
      shown.reduce(([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])], [Infinity, -Infinity]));
    const scales = [canvas.clientWidth, canvas.clientHeight]
      .map((size, axis) => (size - 2 * MARGIN) / (ranges[axis][1] - ranges[axis][0]));
    return [Math.min(...scales), ranges.map(([low, high]) => (low + high) / 2)];
  };

  /** @type {(torso: Frame) => Painter} */
  const painterFor = ({ origin }) => {
    if (!byId("close").checked) return new Painter(canvas, new Camera(view), ...fitted(new Camera(view)));
    const target = plus(origin, WORLD[Z], -robot.thighLength / 2);
    const scale = Math.min(canvas.clientWidth, canvas.clientHeight) / (CLOSE_UP * robot.bodyLength);
    return new Painter(canvas, new Camera({ ...view, target }), scale, [0, 0]);
  };

  /**
   * The far legs come first, each from its foot up. Then come the torso, and the near legs from their hips down.
   * @type {(painter: Painter, posture: Posture) => void}
   */
  const drawRobot = (painter, { torso, limbs, links }) => {
    const { camera } = painter, nearSide = Math.sign(dot(torso.axes[Y], minus(camera.eye, torso.origin)));
    /** @type {(link: Link) => number} */
    const layer = link => link.limb ? nearSide * robot[link.limb].side : 0;
    /** @type {(link: Link) => number} */
    const nearness = link => link.limb ? camera.magnification(limbs[link.limb].hip) : 0;
    links.sort((a, b) => layer(a) - layer(b) || nearness(a) - nearness(b) || layer(a) * (a.joint - b.joint))
      .forEach(link => painter.link(link.rods, link.style === "torso" ? "trunk" : link.limb));
  };

  // The plan's largest force is drawn a body length long.
  const peak = LIMBS.map(name => plan[name])
    .reduce((most, { fx, fy, fz }) => fz.reduce((most, up, i) => Math.max(most, Math.hypot(fx[i], fy[i], up)), most), 1e-9);

  /** @type {(painter: Painter, name: LimbName, foot: Vector, at: Reader) => void} */
  const drawContact = (painter, name, foot, at) => {
    const CONE_SIDES = 24, { fx, fy, fz, nx, ny, nz, friction } = plan[name];
    if (at(friction) === null) return;
    const force = [fx, fy, fz].map(at), normal = [nx, ny, nz].map(at), sole = plus(foot, normal, -robot.footRadius);
    const level = cross(normal, WORLD[X]), along = times(1 / Math.hypot(...level), level), angle = Math.atan(at(friction));
    const cone = { origin: sole, axes: [along, cross(normal, along), normal] }, side = 0.6 * robot.thighLength;
    const rim = Array.from({ length: CONE_SIDES + 1 }, (_, k) => 2 * Math.PI * k / CONE_SIDES).map(round =>
      inWorld(cone, times(side, [Math.sin(angle) * Math.cos(round), Math.sin(angle) * Math.sin(round), Math.cos(angle)])));
    painter.line(rim, name, 0.75);
    rim.filter((_, k) => k % (CONE_SIDES / 4) === 1).forEach(point => painter.line([sole, point], name, 0.5));
    painter.line([sole, plus(sole, force, robot.bodyLength / peak)], "edge", 2);
  };

  views.push(time => {
    const posture = postureAt(plan, time), { origin } = posture.torso, at = reader(plan, time);
    const painter = painterFor(posture.torso), real = run && postureAt(run, time);
    painter.terrain(scene.nodes);
    painter.line(paths[0], "muted", 1.5, [1, 5]);
    if (at(plan.ground) !== null) painter.line([origin, origin.with(Z, at(plan.ground))], "muted", 1, [3, 3]);
    drawRobot(painter, posture);
    if (byId("forces").checked) LIMBS.forEach(name => drawContact(painter, name, posture.limbs[name].foot, at));
    if (run) painter.line(paths[1], "accent", 1, [4, 3]);
    if (real) skeleton(real).forEach(points => painter.line(points, "accent", 2));
  });

  onTurn(canvas, (right, down) => {
    view.bearing -= right;
    view.elevation = Math.max(LOWEST, Math.min(HIGHEST, view.elevation + down));
    seek(now);
  });
  byId("close").checked = Math.hypot(...minus(paths[0][0], paths[0].at(-1))) > LONG_COURSE * robot.bodyLength;
  byId("close").onchange = byId("forces").onchange = () => seek(now);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => seek(now));
  new ResizeObserver(() => seek(now)).observe(canvas);
}
