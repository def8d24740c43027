// Painting in perspective on a canvas. A face is { corners, normal, paint, isMark }, and is seen only from its front.
/* global cross, dot, minus, plus, times, turned, WORLD, Y, Z */
/* exported Camera, Painter */
"use strict";

/**
 * How far a point is in front of a face's plane [m].
 * @type {(face: Face, point: Vector) => number}
 */
const over = (face, point) => dot(minus(point, face.corners[0]), face.normal);

/** A view of a target [m] from a distance [m], at a bearing about +z and an elevation [rad]. */
class Camera {
  /** @param {Viewpoint} viewpoint */
  constructor({ target, distance, bearing, elevation }) {
    const [toward, right, up] = turned(turned(WORLD, Z, bearing), Y, -elevation);
    this.toward = toward;
    this.right = right;
    this.up = up;
    this.target = target;
    this.distance = distance;
    this.eye = plus(target, this.toward, distance);
  }

  /**
   * How much larger something at a point looks than at the target. A run that strays behind the eye stays finite.
   * @type {(point: Vector) => number}
   */
  magnification(point) {
    const NEAREST = 0.05;
    return 1 / Math.max(NEAREST, 1 - dot(minus(point, this.target), this.toward) / this.distance);
  }

  /**
   * To the right of the target and over it [m at the target's distance].
   * @type {(point: Vector) => Vector}
   */
  project(point) {
    const offset = times(this.magnification(point), minus(point, this.target));
    return [dot(offset, this.right), dot(offset, this.up)];
  }

  /**
   * The faces of a binary space partition that it sees, the farthest first. The root is the last node.
   * @type {(nodes: FaceNode[]) => Face[]}
   */
  order(nodes) {
    /** @type {Face[]} */
    const seen = [];
    /** @type {(node?: FaceNode) => void} */
    const visit = node => {
      if (!node) return;
      const [far, near] = over(node.faces[0], this.eye) > 0 ? [node.back, node.front] : [node.front, node.back];
      visit(nodes[far]);
      seen.push(...node.faces.filter(face => over(face, this.eye) > 0));
      visit(nodes[near]);
    };
    visit(nodes.at(-1));
    return seen;
  }

  /**
   * Whether a face that it sees is in the way to a point.
   * @type {(face: Face, point: Vector) => boolean}
   */
  covers(face, point) {
    const rays = face.corners.map(corner => minus(corner, this.eye)), sight = minus(point, this.eye);
    return over(face, point) < 0 && rays.every((ray, i) => dot(cross(rays.at(i - 1), ray), sight) <= 0);
  }
}

/** One frame: the terrain first, and then what stands on it, less what the terrain hides. */
class Painter {
  /**
   * The scale [px/m] and the middle of the canvas [m] are in what the camera projects.
   * @param {HTMLCanvasElement} canvas
   * @param {Camera} camera
   * @param {number} scale
   * @param {Vector} middle
   */
  constructor(canvas, camera, scale, middle) {
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
    [canvas.width, canvas.height] = [this.width * devicePixelRatio, this.height * devicePixelRatio];
    this.camera = camera;
    this.scale = scale;
    this.middle = middle;
    this.style = getComputedStyle(canvas);
    /** @type {{ face: Face, box: number[][] }[]} */
    this.solids = [];
    this.pen = canvas.getContext("2d");
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(this.pen, { lineJoin: "round", lineCap: "round" });
  }

  /** @type {(point: Vector) => Pixel} */
  pixel(point) {
    const [right, up] = this.camera.project(point);
    return [this.width / 2 + this.scale * (right - this.middle[0]), this.height / 2 - this.scale * (up - this.middle[1])];
  }

  /**
   * The least and the greatest pixel of some points, along each axis.
   * @type {(points: Vector[]) => number[][]}
   */
  box(points) {
    const pixels = points.map(point => this.pixel(point));
    return [0, 1].map(axis => [Math.min(...pixels.map(pixel => pixel[axis])), Math.max(...pixels.map(pixel => pixel[axis]))]);
  }

  /** @type {(points: Vector[], path?: Path2D) => Path2D} */
  path(points, path = new Path2D()) {
    points.forEach((point, i) => i ? path.lineTo(...this.pixel(point)) : path.moveTo(...this.pixel(point)));
    return path;
  }

  /**
   * A face is outlined in its own paint, which closes the hairlines between neighbours.
   * @type {(nodes: FaceNode[]) => void}
   */
  terrain(nodes) {
    for (const face of this.camera.order(nodes)) {
      const path = this.path([...face.corners, face.corners[0]]);
      Object.assign(this.pen, { fillStyle: face.paint, strokeStyle: face.paint, lineWidth: 1 });
      this.pen.fill(path);
      this.pen.stroke(path);
      if (!face.isMark) this.solids.push({ face, box: this.box(face.corners) });
    }
  }

  /**
   * A tint is the name of one of the page's CSS variables. Width and dashes are in pixels.
   * @type {(points: Vector[], tint: string, width: number, dash?: number[]) => void}
   */
  line(points, tint, width, dash = []) {
    Object.assign(this.pen, { strokeStyle: this.style.getPropertyValue(`--${tint}`), lineWidth: width });
    this.pen.setLineDash(dash);
    this.pen.stroke(this.path(points));
  }

  /**
   * A link's capsules, within one outline. A face hides them if all their ends are behind it, or if it covers one.
   * @type {(rods: Rod[], tint: string) => void}
   */
  link(rods, tint) {
    const OUTLINE = 1.1, ends = rods.flatMap(rod => [rod.from, rod.to]), box = this.box(ends);
    const widths = rods.map(rod => 2 * this.scale * this.camera.magnification(rod.from) * rod.radius), room = Math.max(...widths);
    /** @type {(solid: { box: number[][] }) => boolean} */
    const isNear = solid => solid.box.every(([low, high], axis) => low < box[axis][1] + room && box[axis][0] - room < high);
    /** @type {(solid: { face: Face }) => boolean} */
    const hides = ({ face }) => ends.every(end => over(face, end) < 0) || ends.some(end => this.camera.covers(face, end));
    this.pen.save();
    for (const { face } of this.solids.filter(isNear).filter(hides)) {
      this.pen.clip(this.path(face.corners, new Path2D(`M0 0H${this.width}V${this.height}H0Z`)), "evenodd");
    }
    for (const { paint, wider } of [{ paint: "edge", wider: 2 * OUTLINE }, { paint: tint, wider: 0 }]) {
      // A line of no length would not be drawn, so a ball's is given a hair.
      rods.forEach(({ from, to }, i) => this.line([from, plus(to, this.camera.up, 1e-5)], paint, widths[i] + wider));
    }
    this.pen.restore();
  }
}
