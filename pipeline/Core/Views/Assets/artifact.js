// The four panels of an artifact's page. Layer 0 is the artifact; layer 1, in a diff, is the old one, drawn dashed.
/* global brief, data, extent, Scene, Surface */
"use strict";

/** @type {<Id extends keyof Elements>(id: Id) => Elements[Id]} */
const byId = (id) => document.getElementById(id);
const modeColors = { back: "back", double: "body", front: "front" };
const legColors = ["back", "front"];
/** @type {(corners: Vector[]) => Vector[][]} */
const triangles = (corners) => corners.map((_, left) => corners.toSpliced(left, 1));
/** @type {(old: boolean, shape: Shape) => Shape} */
const inLayer = (old, shape) => (old ? { ...shape, fill: 0, dashed: true, width: 1 } : shape);

/**
 * The cells that a choice stands for, one from each layer that has it.
 * @type {(choice: number) => LayerCell[]}
 */
const cellsOf = (choice) => data.choices[choice].flatMap((index, layer) =>
  index === null ? [] : [{ ...data.layers[layer].cells[index], index, robot: data.layers[layer], old: layer > 0 }]);

const allCorners = data.layers.flatMap((layer) => layer.cells.flatMap((cell) => cell.corners));
const space = new Scene(byId("space"), ["x [m]", "z [m]", "pitch [rad]"], (choice) => {
  byId("cell").value = String(choice);
  update();
});
const wrenches = Object.assign(new Scene(byId("wrenches"), ["fx [N]", "fz [N]", "moment [N m]"]), { yaw: 0.7 });

/** @type {(chosen: LayerCell[]) => void} */
function drawSpace(chosen) {
  const modes = [...byId("regions").querySelectorAll("input")].filter((box) => box.checked).map((box) => box.value);
  /** @type {(cell: LayerCell, style: Style) => Shape[]} */
  const faces = (cell, style) => triangles(cell.corners).map((points) => inLayer(cell.old, { points, ...style }));
  const shapes = data.choices.flatMap((_, choice) => cellsOf(choice)
    .filter((cell) => modes.includes(cell.mode))
    .flatMap((cell) => faces(cell, { color: modeColors[cell.mode], fill: 0.1, width: 0.5, choice })));
  space.show(shapes, chosen.flatMap((cell) => faces(cell, { color: "accent", fill: 0.25, width: 2 })), allCorners);
}

/**
 * The outline of each of a robot's capsules, on the links of a pose: the torso, then each leg's thigh and shank.
 * @type {(view: View) => Shape[]}
 */
function outlines({ legs, cell }) {
  const links = [legs.map((leg) => leg.joints[0]), ...legs.flatMap(({ joints }) => [joints.slice(0, 2), joints.slice(1)])];
  return cell.robot.shapes.map(({ link, ends, radius }) => {
    const [[x, z], [toX, toZ]] = links[link];
    const angle = Math.atan2(toZ - z, toX - x);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const [a, b] = ends.map(([along, left]) => [x + along * cos - left * sin, z + along * sin + left * cos]);
    const side = Math.atan2(b[1] - a[1], b[0] - a[0]) + Math.PI / 2;
    /** @type {(centre: Vector, start: number) => Vector[]} */
    const cap = (centre, start) => Array.from({ length: 13 }, (_, step) => start + step * Math.PI / 12)
      .map((turn) => [centre[0] + radius * Math.cos(turn), centre[1] + radius * Math.sin(turn)]);
    const color = link ? legColors[(link - 1) >> 1] : "body";
    return inLayer(cell.old, { points: [...cap(a, side), ...cap(b, side + Math.PI)], color, fill: 0.3, width: 1 });
  });
}

/** @type {(views: View[]) => void} */
function drawRobot(views) {
  const surface = new Surface(byId("robot"));
  const shapes = views.flatMap(outlines);
  const points = [...views.flatMap(({ legs }) => legs.flatMap((leg) => leg.joints)), ...shapes.flatMap((shape) => shape.points)];
  const reach = 1.1 * Math.max(...points.map(([x]) => Math.abs(x)));
  const ground = [[-reach, 0], [reach, 0]];
  const project = surface.fit([...points, ...ground, [0, extent(allCorners, 1)[1]]]);
  surface.draw({ points: ground, color: "muted", width: 2 }, project);
  shapes.forEach((shape) => surface.draw(shape, project));
  for (const { legs, cell } of views) {
    surface.draw(inLayer(cell.old, { points: legs.map((leg) => leg.joints[0]), color: "body", width: 3, open: true }), project);
    legs.forEach((leg, side) => surface.draw(
      inLayer(cell.old, { points: leg.joints, color: legColors[side], width: leg.wrenches.length ? 4 : 1.5, open: true }),
      project));
  }
}

/** @type {(views: View[]) => Shape[]} */
const legShapes = (views) => views.flatMap(({ legs, cell }) => legs
  .map((leg, side) => inLayer(cell.old, { points: leg.wrenches, color: legColors[side], fill: 0.25, width: 1.5 }))
  .filter((shape) => shape.points.length));

/**
 * The legs' polytopes stand side by side, each with its apex at its foot.
 * @type {(views: View[]) => void}
 */
function drawForces(views) {
  const surface = new Surface(byId("forces"));
  const shapes = legShapes(views);
  const points = shapes.flatMap((shape) => shape.points);
  const [[left, right], [, top]] = [extent(points, 0), extent(points, 1)];
  const apart = 1.15 * (right - left);
  const project = surface.fit([[left, 0], [right + apart, top]]);
  /** @type {(point: Vector, down: number) => Pixel} */
  const shifted = (point, down) => [project(point)[0], project(point)[1] + down];
  for (const shape of shapes) {
    const offset = apart * legColors.indexOf(shape.color);
    /** @type {Projection} */
    const atFoot = ([fx, fz]) => project([fx + offset, fz]);
    surface.draw(shape, atFoot);
    if (shape.dashed && views.length > 1) continue;
    const [[least, most], [, up]] = [extent(shape.points, 0), extent(shape.points, 1)];
    surface.draw({ points: [[left, 0], [right, 0], [0, 0], [0, top]], color: "muted", width: 0.5, open: true }, atFoot);
    surface.label(`fx ${brief(least)} to ${brief(most)} N`, shifted([offset + (left + right) / 2, 0], 14));
    surface.label(`fz to ${brief(up)} N`, shifted([offset + (left + right) / 2, top], -14));
  }
}

/** @type {(views: View[]) => void} */
function drawWrenches(views) {
  /** @type {(faces: Vector[][], old: boolean, style: Style) => Shape[]} */
  const solid = (faces, old, style) => faces.map((points) => inLayer(old, { points, ...style }));
  const shapes = [
    ...legShapes(views),
    ...views.flatMap(({ sum, cell }) => [
      ...solid(sum, cell.old, { color: "body", fill: 0.04, width: 0.7 }),
      ...solid(cell.wrenches, cell.old, { color: "accent", fill: 0.15 }),
    ]),
  ];
  wrenches.show(shapes, [], shapes.flatMap((shape) => shape.points));
}

function update() {
  const chosen = cellsOf(Number(byId("cell").value));
  const views = chosen.map((cell) => ({ ...(cell.poses[byId("pose").selectedIndex] ?? cell.poses[0]), cell }));
  const [x, z, pitch] = views[0].pose.map((value) => value.toFixed(3));
  byId("where").textContent = `${chosen[0].mode} stance: x ${x} m, z ${z} m, pitch ${pitch} rad`;
  drawSpace(chosen);
  drawRobot(views);
  drawForces(views);
  drawWrenches(views);
}

data.choices.forEach((indices, choice) => {
  const [cell] = cellsOf(choice);
  const fate = cell.old ? ", removed" : indices.includes(null) ? ", added" : "";
  byId("cell").add(new Option(`${cell.index} (${cell.mode}${fate})`, String(choice)));
});
data.layers[0].cells[0].poses.forEach((_, index) => byId("pose").add(new Option(index ? `corner ${index}` : "Chebyshev centre")));
document.addEventListener("change", update);
addEventListener("resize", update);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", update);
update();
