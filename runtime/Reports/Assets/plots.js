// The plots against time. A click sets the time, a drag zooms them all, and a double click zooms out.
// A panel is [title, unit, curves, lines]: each curve picks a column of a track, and each line marks a limit.
/* global addCard, append, areAlike, colour, data, jumpTo, keepFitted, LIMBS, LIMIT_DASH, now, plotFrame, reader, RUN_DASH,
   strokeInPlot, tracks, uPlot, views */
/* exported addPlots, body, eachLeg, forceUnit, LEAST_LOAD, limitsOfLegs, red */
"use strict";
/** @type {(label: string, key: TorsoKey, tint?: string) => Curve} */
const body = (label, key, tint = "body") => ({ label, tint, column: track => track[key] });
/** @type {(column: (leg: LimbTrack, limb: Limb) => Column, legs?: LimbName[]) => Curve[]} */
const eachLeg = (column, legs = LIMBS) =>
  legs.map(leg => ({ label: leg.replace("-", " "), tint: leg, column: track => column(track[leg], data.robot[leg]) }));

/**
 * Lines at some values: red, or in each leg's colour where the legs' differ.
 * @type {(values: number[]) => Limit[]}
 */
const red = values => values.map(value => ({ value, tint: "bad" }));
/** @type {(of: (limb: Limb) => number[]) => Limit[]} */
const limitsOfLegs = of => areAlike(LIMBS.map(leg => of(data.robot[leg])))
  ? red(of(data.robot[LIMBS[0]]))
  : LIMBS.flatMap(leg => of(data.robot[leg]).map(value => ({ value, tint: leg })));

// A run's touch-down impulses would flatten the forces, so those plots reach only somewhat beyond the plan's.
const forceUnit = data.run ? "N; run's peaks cut off" : "N";

/** A foot that bears less of the weight has no ratio of friction worth showing. */
const LEAST_LOAD = 0.02;

/** @type {(panels: Panel[]) => void} */
function addPlots(panels) {
  const { weight } = data.robot;
  /** @type {uPlot[]} */
  const plots = [];
  /** @type {(value: number | null) => string} */
  const digits = value => value === null ? "–" : String(Math.abs(value) >= 100 ? +value.toFixed(1) : +value.toPrecision(3));

  /**
   * A step has two samples at one time; moving each on by a hair keeps both.
   * @type {(times: number[]) => number[]}
   */
  const ascending = times => times.map((time, i) => time === times[i - 1] ? time + 1e-7 : time);
  /** @type {(tables: uPlot.AlignedData[]) => uPlot.AlignedData} */
  const join = tables => uPlot.join(tables, tables.map(table => table.map(() => 2)));

  /** @type {(plot: uPlot, lines: Limit[]) => void} */
  const drawLimits = (plot, lines) => lines.forEach(({ value, tint }) =>
    strokeInPlot(plot, [[plot.scales.x.min, value], [plot.scales.x.max, value]], tint, 1, LIMIT_DASH));

  /** @type {(panel: Panel) => void} */
  const addPlot = ([title, unit, curves, lines = []]) => {
    const limits = lines.map(line => line.value), holder = addCard(title, limits.length ? `${unit}; limits dotted` : unit);
    const columns = tracks.map(track => curves.map(curve => curve.column(track)));
    const series = tracks.flatMap((track, k) => curves.map((curve, c) => ({
      label: k ? "run" : curve.label,
      stroke: () => colour(curve.tint),
      width: k ? 1 : 1.75,
      dash: k ? RUN_DASH : undefined,
      points: { show: false },
      value: () => digits(reader(track, now)(columns[k][c])),
    })));
    const most = unit === forceUnit ? 1.6 * columns[0].flat().reduce((a, b) => Math.max(a, Math.abs(b)), weight / 4) : Infinity;
    /** @type {uPlot.Range.Function} */
    const range = (_, min, max) => min === max && !limits.length ? [min - 1, max + 1] :
      uPlot.rangeNum(Math.min(Math.max(min, -most), ...limits), Math.max(Math.min(max, most), ...limits), 0.08, true);
    const plot = new uPlot({
      ...plotFrame("s", 60, 140),
      series: [{}, ...series],
      scales: { x: { time: false }, y: { range } },
      cursor: { y: false, points: { show: false } },
      legend: { markers: { dash: (_, i) => i > curves.length ? "dashed" : "solid" } },
      hooks: { draw: [plot => drawLimits(plot, lines)], setScale: [(plot, key) => key === "x" && zoomAll(plot.scales.x)] },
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
    keepFitted(plot, holder);
  };

  /** @type {(scale: uPlot.Scale) => void} */
  const zoomAll = ({ min, max }) =>
    plots.filter(plot => plot.scales.x.min !== null && (plot.scales.x.min !== min || plot.scales.x.max !== max))
      .forEach(plot => plot.setScale("x", { min, max }));

  panels.forEach(addPlot);
}
