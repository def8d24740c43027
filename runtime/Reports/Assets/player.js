// The time that every view shares, its controls, and the gait timeline.
/* global data */
/* exported append, byId, jumpTo, LEGS, LIMBS, now, reader, seek, tracks, views */
"use strict";
/** @type {LegName[]} */
const LEGS = ["back", "front"];
/** The legs that have motors of their own: four in space, and otherwise those two. */
const LIMBS = data.robot.limbs ?? LEGS;
/** @type {<Id extends keyof Elements>(id: Id) => Elements[Id]} */
const byId = id => document.getElementById(id);
const tracks = [data.plan, data.run].filter(Boolean);
const span = { min: Math.min(...tracks.map(track => track.t[0])), max: Math.max(...tracks.map(track => track.t.at(-1))) };
/** @type {((time: number) => void)[]} */
const views = [];
let now = 0;
/** @type {number | null} */
let frame = null;

/**
 * The index of the last of some ascending times that is not after a time, or 0.
 * @type {(times: number[], time: number) => number}
 */
function indexAt(times, time) {
  let low = 0, high = times.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    [low, high] = times[middle] <= time ? [middle, high] : [low, middle - 1];
  }
  return low;
}

/**
 * A function that interpolates any column of a track at a time, which is clamped to the track.
 * @type {(track: Track, time: number) => Reader}
 */
function reader(track, time) {
  const i = indexAt(track.t, time), j = Math.min(i + 1, track.t.length - 1);
  const share = track.t[j] > track.t[i] ? Math.max(0, (time - track.t[i]) / (track.t[j] - track.t[i])) : 0;
  return column => column[i] === null || column[j] === null ? null : column[i] + share * (column[j] - column[i]);
}

/** @type {(time: number) => void} */
function seek(time) {
  now = Math.min(span.max, Math.max(span.min, time));
  byId("scrub").value = String(now);
  byId("clock").textContent = `${now.toFixed(3)} s`;
  views.forEach(view => view(now));
}

function pause() {
  cancelAnimationFrame(frame);
  frame = null;
  byId("play").textContent = "Play";
}

function play() {
  /** @type {number | null} */
  let before = null;
  /** @type {(clock: number) => void} */
  const step = clock => {
    seek(now + (clock - (before ?? clock)) / 1000 * Number(byId("speed").value));
    before = clock;
    if (now < span.max) frame = requestAnimationFrame(step);
    else pause();
  };
  if (now >= span.max) seek(span.min);
  byId("play").textContent = "Pause";
  frame = requestAnimationFrame(step);
}

/** @type {(time: number) => void} */
function jumpTo(time) {
  pause();
  seek(time);
}

/** @type {(parent: HTMLElement, tag: string, className?: string, textContent?: string) => HTMLElement} */
function append(parent, tag, className = "", textContent = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent }));
}

/**
 * A bar for each stretch in which a foot is on the ground.
 * @type {(track: Track, leg: LegName) => void}
 */
function addLane(track, leg) {
  /** @type {(time: number) => number} */
  const percent = time => 100 * (time - span.min) / (span.max - span.min);
  const { contact } = track[leg];
  append(byId("gait"), "span", "muted", track === data.run ? `${leg}, run` : `${leg} foot`);
  const lane = append(byId("gait"), "div", "lane");
  lane.style.color = track === data.run ? "var(--accent)" : `var(--${leg})`;
  for (let down = contact.indexOf(1), up; down >= 0; down = contact.indexOf(1, up + 1)) {
    up = contact.indexOf(0, down);
    if (up < 0) up = contact.length - 1;
    Object.assign(append(lane, "i").style, { left: `${percent(track.t[down])}%`, right: `${100 - percent(track.t[up])}%` });
  }
  const cursor = append(lane, "div", "now");
  views.push(time => cursor.style.left = `${percent(time)}%`);
  /** @type {(event: MouseEvent) => number} */
  const share = event => (event.clientX - lane.getBoundingClientRect().left) / lane.clientWidth;
  lane.onclick = event => jumpTo(span.min + (span.max - span.min) * share(event));
}

tracks.forEach(track => LEGS.forEach(leg => addLane(track, leg)));
Object.assign(byId("scrub"), span);
byId("scrub").oninput = () => jumpTo(Number(byId("scrub").value));
byId("play").onclick = () => frame === null ? play() : pause();
for (const button of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-time]"))) {
  button.onclick = () => {
    jumpTo(Number(button.dataset.time));
    byId("scene").scrollIntoView({ block: "nearest", behavior: "smooth" });
  };
}
