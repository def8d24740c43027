// Drawing on a canvas: flat pictures, and solids in a box that the reader can turn.
// A shape is { points, color, fill, dashed, width, open }; a color is the name of one of the page's CSS variables.
/* global onTurn */
/* exported brief, extent, Scene, Surface */
"use strict";

/** @type {(points: Vector[], axis: number) => number[]} */
const extent = (points, axis) =>
  points.reduce(([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])], [Infinity, -Infinity]);
/** @type {(value: number) => string} */
const brief = (value) => `${Number(value.toPrecision(3))}`;

/**
 * Up to four round values, clear of the ends of a range.
 * @type {(low: number, high: number) => number[]}
 */
function ticks(low, high) {
  const [margin, decade] = [(high - low) / 25, 10 ** Math.floor(Math.log10((high - low) / 4))];
  const step = [1, 2, 5, 10].map((factor) => factor * decade).find((size) => 4 * size >= high - low);
  return [0, 1, 2, 3].map((index) => (Math.ceil((low + margin) / step) + index) * step).filter((value) => value < high - margin);
}

class Surface {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    const ratio = devicePixelRatio;
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
    [canvas.width, canvas.height] = [this.width * ratio, this.height * ratio];
    this.pen = canvas.getContext("2d");
    this.pen.scale(ratio, ratio);
    Object.assign(this.pen, { lineJoin: "round", lineCap: "round", font: "12px system-ui, sans-serif", textBaseline: "middle" });
    this.style = getComputedStyle(canvas);
  }

  /**
   * Returns the path, in pixels.
   * @type {(shape: Shape, project: Projection) => Path2D}
   */
  draw({ points, color, fill = 0, dashed = false, width = 1, open = false }, project) {
    const path = new Path2D();
    points.forEach((point) => path.lineTo(...project(point)));
    if (!open) path.closePath();
    const paint = this.style.getPropertyValue(`--${color}`);
    Object.assign(this.pen, { fillStyle: paint, strokeStyle: paint, lineWidth: width, globalAlpha: fill });
    this.pen.fill(path);
    this.pen.globalAlpha = 0.85;
    this.pen.setLineDash(dashed ? [4, 4] : []);
    this.pen.stroke(dashed ? Surface.edges(points.map(project), open) : path);
    return path;
  }

  /**
   * Each edge on its own and in one direction, so that the dashes of an edge that two faces share fall together.
   * @type {(pixels: Pixel[], open: boolean) => Path2D}
   */
  static edges(pixels, open) {
    const path = new Path2D();
    pixels.slice(open ? 1 : 0).forEach((pixel, index) => {
      const [from, to] = [pixel, pixels.at(open ? index : index - 1)].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
      path.moveTo(...from);
      path.lineTo(...to);
    });
    return path;
  }

  /**
   * Centred on a pixel, but kept on the canvas.
   * @type {(text: string, pixel: Pixel) => void}
   */
  label(text, [x, y]) {
    const width = this.pen.measureText(text).width;
    Object.assign(this.pen, { fillStyle: this.style.getPropertyValue("--muted"), globalAlpha: 1 });
    this.pen.fillText(text, Math.max(0, Math.min(this.width - width, x - width / 2)), Math.max(7, Math.min(this.height - 7, y)));
  }

  /**
   * From (x, z) to pixels, at one scale on both axes, so that these points fit.
   * @type {(points: Vector[]) => Projection}
   */
  fit(points) {
    const [[left, right], [bottom, top]] = [extent(points, 0), extent(points, 1)];
    this.scale = Math.min((this.width - 48) / (right - left || 1), (this.height - 48) / (top - bottom || 1));
    return ([x, z]) => [
      this.width / 2 + this.scale * (x - (left + right) / 2),
      this.height / 2 - this.scale * (z - (bottom + top) / 2),
    ];
  }
}

// An orthographic view, with the second axis up. Each axis is scaled to fill the box.
class Scene {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {string[]} titles
   * @param {(choice: number) => void} onPick
   */
  constructor(canvas, titles, onPick = () => {}) {
    this.canvas = canvas;
    this.titles = titles;
    this.yaw = 1.0;
    this.tilt = 0.3;
    /** @type {Shape[]} */
    this.shapes = [];
    /** @type {{ shape: Shape, path: Path2D }[]} */
    this.drawn = [];
    // A click that turns the view by less than this [rad], a few pixels, picks a shape.
    const STILL = 0.03;
    let travel = 0;
    canvas.onpointerdown = () => (travel = 0);
    onTurn(canvas, (yaw, tilt) => {
      travel += Math.hypot(yaw, tilt);
      this.turn(yaw, tilt);
    });
    canvas.onclick = ({ offsetX, offsetY }) => {
      const pen = canvas.getContext("2d");
      const hit = this.drawn.findLast(({ shape, path }) =>
        shape.choice !== undefined && pen.isPointInPath(path, offsetX * devicePixelRatio, offsetY * devicePixelRatio));
      if (hit && travel < STILL) onPick(hit.shape.choice);
    };
  }

  /**
   * The highlights are drawn over everything else; the box holds the bounds.
   * @type {(shapes: Shape[], highlights: Shape[], bounds: Vector[]) => void}
   */
  show(shapes, highlights, bounds) {
    this.shapes = shapes;
    this.highlights = highlights;
    this.ranges = [0, 1, 2].map((axis) => extent(bounds, axis));
    this.draw();
  }

  /** @type {(yaw: number, tilt: number) => void} */
  turn(yaw, tilt) {
    this.yaw += yaw;
    this.tilt = Math.max(-1.5, Math.min(1.5, this.tilt + tilt));
    this.draw();
  }

  /**
   * From the box, whose corners are at -1 and 1, to right, up and toward the reader.
   * @type {(inBox: Vector) => Vector}
   */
  view([u, v, w]) {
    const near = w * Math.cos(this.yaw) - u * Math.sin(this.yaw);
    const [cos, sin] = [Math.cos(this.tilt), Math.sin(this.tilt)];
    return [u * Math.cos(this.yaw) + w * Math.sin(this.yaw), v * cos - near * sin, near * cos + v * sin];
  }

  draw() {
    const surface = new Surface(this.canvas);
    const scale = Math.min(surface.width / 3.5, surface.height / 3.3);
    /** @type {Projection} */
    const pixel = (inBox) => {
      const [right, up] = this.view(inBox);
      return [surface.width / 2 + scale * right, surface.height / 2 - scale * up];
    };
    /** @type {(point: Vector) => Vector} */
    const boxed = (point) => this.ranges.map(([low, high], axis) => (2 * point[axis] - low - high) / (high - low || 1));
    /** @type {(shape: Shape) => number} */
    const depth = ({ points }) => points.reduce((sum, point) => sum + this.view(boxed(point))[2], 0) / points.length;
    this.drawBox(surface, pixel);
    const farFirst = this.shapes.map((shape) => ({ shape, depth: depth(shape) }))
      .sort((a, b) => a.depth - b.depth).map(({ shape }) => shape);
    this.drawn =
        [...farFirst, ...this.highlights].map((shape) => ({ shape, path: surface.draw(shape, (point) => pixel(boxed(point))) }));
  }

  /**
   * Labels go on the lowest of an axis's four edges; for the upright axis, on the leftmost.
   * @type {(surface: Surface, pixel: Projection) => void}
   */
  drawBox(surface, pixel) {
    this.titles.forEach((title, axis) => {
      /** @type {((along: number, out?: number) => Vector)[]} */
      const edges = [[-1, -1], [-1, 1], [1, -1], [1, 1]].map((rest) => (along, out = 1) =>
        rest.map((side) => side * out).toSpliced(axis, 0, along));
      edges.forEach((edge) => surface.draw({ points: [edge(-1), edge(1)], color: "line" }, pixel));
      /** @type {(edge: (along: number) => Vector) => number} */
      const rank = (edge) => (axis === 1 ? pixel(edge(0))[0] : -pixel(edge(0))[1]);
      const edge = edges.sort((a, b) => rank(a) - rank(b))[0];
      const [low, high] = this.ranges[axis];
      surface.label(title, pixel(axis === 1 ? edge(1.2) : edge(0, 1.45)));
      ticks(low, high).forEach((value) => {
        const along = (2 * value - low - high) / (high - low);
        surface.draw({ points: [edge(along), edge(along, 1.03)], color: "muted" }, pixel);
        surface.label(brief(value), pixel(edge(along, 1.14)));
      });
    });
  }
}
