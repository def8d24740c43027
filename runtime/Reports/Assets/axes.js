// What all plots share: their cards, axes and strokes.
"use strict";
const LIMIT_DASH = [2, 3], RUN_DASH = [4, 3];
const torqueUnit = data.robot.sides > 1 ? "N m a motor" : "N m";
const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const areAlike = lists => lists.every(list => String(list) === String(lists[0]));
const both = limit => limit ? [-limit, limit] : [];

/** Adds a card to the page, and returns the element that is to hold its plot. */
function addCard(title, unit) {
  const card = append(byId("plots"), "div", "card");
  append(append(card, "h2", "", `${title} `), "small", "", unit);
  return append(card, "div");
}

/** uPlot's options for size and axes. The padding holds half of the last label along x. Ticks are xSpace [px] apart or more. */
function plotFrame(xUnit, xSpace, height) {
  const letter = 6.5, widest = labels => letter * Math.max(4, ...(labels ?? []).map(label => label.length));
  const axis = { stroke: () => colour("muted"), font: "11px system-ui, sans-serif", ticks: { show: false }, gap: 3 };
  axis.grid = { stroke: () => colour("line"), width: 1 };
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

/** Draws a line through points in a plot's own units, cut off at its axes. Width and dashes are in CSS pixels. */
function strokeInPlot(plot, points, tint, width, dash) {
  const { ctx, bbox } = plot, pixel = ([x, y]) => [plot.valToPos(x, "x", true), plot.valToPos(y, "y", true)];
  ctx.save();
  ctx.clip(new Path2D(`M${bbox.left} ${bbox.top}h${bbox.width}v${bbox.height}h${-bbox.width}z`));
  Object.assign(ctx, { strokeStyle: colour(tint), lineWidth: width * devicePixelRatio, lineJoin: "round" });
  ctx.setLineDash(dash.map(length => length * devicePixelRatio));
  ctx.stroke(new Path2D(`M${points.map(pixel).join("L")}`));
  ctx.restore();
}

/** Makes a plot follow the width of its holder, and the colour scheme. */
function keepFitted(plot, holder) {
  const fit = () => holder.clientWidth !== plot.width && plot.setSize({ width: holder.clientWidth, height: plot.height });
  new ResizeObserver(fit).observe(holder);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plot.redraw());
}
