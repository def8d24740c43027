// What all plots share: their cards, axes and strokes.
/* global append, byId, data */
/* exported addCard, areAlike, both, colour, keepFitted, LIMIT_DASH, plotFrame, RUN_DASH, strokeInPlot, torqueUnit */
"use strict";
const LIMIT_DASH = [2, 3], RUN_DASH = [4, 3];
const torqueUnit = data.robot.sides > 1 ? "N m a motor" : "N m";
/** @type {(name: string) => string} */
const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
/** @type {(lists: unknown[][]) => boolean} */
const areAlike = lists => lists.every(list => String(list) === String(lists[0]));
/** @type {(limit?: number) => number[]} */
const both = limit => limit ? [-limit, limit] : [];

/**
 * Adds a card to the page, and returns the element that is to hold its plot.
 * @type {(title: string, unit: string) => HTMLElement}
 */
function addCard(title, unit) {
  const card = append(byId("plots"), "div", "card");
  append(append(card, "h2", "", `${title} `), "small", "", unit);
  return append(card, "div");
}

/**
 * uPlot's options for size and axes. The padding holds half of the last label along x. Ticks are xSpace [px] apart or more.
 * @type {(xUnit: string, xSpace: number, height: number) => Omit<uPlot.Options, "series">}
 */
function plotFrame(xUnit, xSpace, height) {
  const letter = 6.5;
  /** @type {(labels: string[] | null) => number} */
  const widest = labels => letter * Math.max(4, ...(labels ?? []).map(label => label.length));
  const grid = { stroke: () => colour("line"), width: 1 };
  const axis = { stroke: () => colour("muted"), font: "11px system-ui, sans-serif", ticks: { show: false }, gap: 3, grid };
  /** @type {(plot: uPlot, ticks: number[]) => string[]} */
  const numbers = (_, ticks) => ticks.map(tick => String(+tick.toPrecision(12)));
  return {
    width: 280,
    height,
    pxAlign: false,
    padding: [8, 22, 0, 0],
    axes: [
      { ...axis, size: 22, space: xSpace, values: (plot, ticks) => numbers(plot, ticks).map(number => `${number} ${xUnit}`) },
      { ...axis, space: 24, values: numbers, size: (_, labels) => 12 + widest(labels) },
    ],
  };
}

/**
 * Draws a line through points in a plot's own units, cut off at its axes. Width and dashes are in CSS pixels.
 * @type {(plot: uPlot, points: Vector[], tint: string, width: number, dash: number[]) => void}
 */
function strokeInPlot(plot, points, tint, width, dash) {
  const { ctx, bbox } = plot;
  /** @type {(point: Vector) => Pixel} */
  const pixel = ([x, y]) => [plot.valToPos(x, "x", true), plot.valToPos(y, "y", true)];
  ctx.save();
  ctx.clip(new Path2D(`M${bbox.left} ${bbox.top}h${bbox.width}v${bbox.height}h${-bbox.width}z`));
  Object.assign(ctx, { strokeStyle: colour(tint), lineWidth: width * devicePixelRatio, lineJoin: "round" });
  ctx.setLineDash(dash.map(length => length * devicePixelRatio));
  ctx.stroke(new Path2D(`M${points.map(pixel).join("L")}`));
  ctx.restore();
}

/**
 * Makes a plot follow the width of its holder, and the colour scheme.
 * @type {(plot: uPlot, holder: HTMLElement) => void}
 */
function keepFitted(plot, holder) {
  const fit = () => holder.clientWidth !== plot.width && plot.setSize({ width: holder.clientWidth, height: plot.height });
  new ResizeObserver(fit).observe(holder);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plot.redraw());
}
