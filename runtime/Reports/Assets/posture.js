// Vectors [x, y, z], and the robot's forward kinematics in space. A frame is { origin, axes }, in the world [m].
/* global data, LIMBS, reader */
/* exported cross, dot, inWorld, minus, pathOf, plus, postureAt, skeleton, times, turned, WORLD, X, Y, Z */
"use strict";
/** @type {(a: Vector, b: Vector, k?: number) => Vector} */
const plus = (a, b, k = 1) => [a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2]];
/** @type {(a: Vector, b: Vector) => Vector} */
const minus = (a, b) => plus(a, b, -1);
/** @type {(k: number, a: Vector) => Vector} */
const times = (k, a) => a.map(part => k * part);
/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vector, b: Vector) => Vector} */
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const [X, Y, Z] = [0, 1, 2], WORLD = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
/** @type {(frame: Frame, point: Vector) => Vector} */
const inWorld = ({ origin, axes }, point) => axes.reduce((sum, axis, i) => plus(sum, axis, point[i]), origin);

/**
 * Three axes, turned about one of them by an angle [rad].
 * @type {(axes: Vector[], about: number, angle: number) => Vector[]}
 */
function turned(axes, about, angle) {
  const [first, second, sin, cos] = [(about + 1) % 3, (about + 2) % 3, Math.sin(angle), Math.cos(angle)];
  return axes
    .with(first, plus(times(cos, axes[first]), axes[second], sin))
    .with(second, plus(times(cos, axes[second]), axes[first], -sin));
}

/**
 * The torso's frame, each limb's joints and foot, and each link's capsules; null where a log has no numbers.
 * @type {(track: Track, time: number) => Posture | null}
 */
function postureAt(track, time) {
  const { robot } = data, at = reader(track, time), origin = [at(track.x), at(track.y), at(track.z)];
  if (origin.includes(null)) return null;
  const torso = { origin, axes: turned(turned(turned(WORLD, Z, at(track.heading)), X, at(track.roll)), Y, at(track.pitch)) };
  const limbs = Object.fromEntries(LIMBS.map(name => {
    const [pivot, hip, knee, foot] = robot[name].offsets;
    /** @type {(frame: Frame, offset: Vector, axis: number, joint: JointName) => Frame} */
    const next = (frame, offset, axis, joint) =>
      ({ origin: inWorld(frame, offset), axes: turned(frame.axes, axis, at(track[name][joint])) });
    const mount = next(torso, pivot, X, "abduction"), thigh = next(mount, hip, Y, "hip"), shank = next(thigh, knee, Y, "knee");
    return [name, { frames: [mount, thigh, shank], hip: thigh.origin, knee: shank.origin, foot: inWorld(shank, foot) }];
  }));
  const links = robot.links.map(link => {
    const frame = link.limb ? limbs[link.limb].frames[link.joint] : torso;
    const rods = link.radii.map((radius, i) => ({ from: inWorld(frame, link.from[i]), to: inWorld(frame, link.to[i]), radius }));
    return { ...link, rods };
  });
  return { torso, limbs, links };
}

/**
 * The robot as lines: each leg, and a loop through the hips that comes to a point at the front.
 * @type {(posture: Posture) => Vector[][]}
 */
function skeleton({ torso, limbs }) {
  const [frontRight, frontLeft, backRight, backLeft] = LIMBS.map(name => limbs[name].hip);
  const nose = inWorld(torso, [0.75 * data.robot.bodyLength, 0, 0]);
  const legs = Object.values(limbs).map(({ hip, knee, foot }) => [hip, knee, foot]);
  return [[nose, frontLeft, backLeft, backRight, frontRight, nose], ...legs];
}

/**
 * Where a track's torso goes.
 * @type {(track: Track) => Vector[]}
 */
const pathOf = track => track.t.map((_, i) => [track.x[i], track.y[i], track.z[i]]).filter(point => !point.includes(null));
