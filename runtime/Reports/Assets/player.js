// The time that every view shares, its controls, and the gait timeline.
"use strict";
const LEGS = ["back", "front"];
/** The legs that have motors of their own: four in space, and otherwise those two. */
const LIMBS = data.robot.limbs ?? LEGS;
const byId = id => document.getElementById(id);
const tracks = [data.plan, data.run].filter(Boolean);
const span = { min: Math.min(...tracks.map(track => track.t[0])), max: Math.max(...tracks.map(track => track.t.at(-1))) };
const views = [];
let now = 0;
let frame = null;

/** The index of the last of some ascending times that is not after a time, or 0. */
function indexAt(times, time) {
  let low = 0, high = times.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    [low, high] = times[middle] <= time ? [middle, high] : [low, middle - 1];
  }
  return low;
}

/** A function that interpolates any column of a track at a time, which is clamped to the track. */
function reader(track, time) {
  const i = indexAt(track.t, time), j = Math.min(i + 1, track.t.length - 1);
  const share = track.t[j] > track.t[i] ? Math.max(0, (time - track.t[i]) / (track.t[j] - track.t[i])) : 0;
  return column => column[i] === null || column[j] === null ? null : column[i] + share * (column[j] - column[i]);
}

function seek(time) {
  now = Math.min(span.max, Math.max(span.min, time));
  byId("scrub").value = now;
  byId("clock").textContent = `${now.toFixed(3)} s`;
  views.forEach(view => view(now));
}

function pause() {
  cancelAnimationFrame(frame);
  frame = null;
  byId("play").textContent = "Play";
}

function play() {
  let before = null;
  const step = clock => {
    seek(now + (clock - (before ?? clock)) / 1000 * byId("speed").value);
    before = clock;
    if (now < span.max) frame = requestAnimationFrame(step);
    else pause();
  };
  if (now >= span.max) seek(span.min);
  byId("play").textContent = "Pause";
  frame = requestAnimationFrame(step);
}

function jumpTo(time) {
  pause();
  seek(time);
}

function append(parent, tag, className = "", textContent = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent }));
}

/** A bar for each stretch in which a foot is on the ground. */
function addLane(track, leg) {
  const percent = time => 100 * (time - span.min) / (span.max - span.min), { contact } = track[leg];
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
  const share = event => (event.clientX - lane.getBoundingClientRect().left) / lane.clientWidth;
  lane.onclick = event => jumpTo(span.min + (span.max - span.min) * share(event));
}

tracks.forEach(track => LEGS.forEach(leg => addLane(track, leg)));
Object.assign(byId("scrub"), span, { oninput: event => jumpTo(Number(event.target.value)) });
byId("play").onclick = () => frame === null ? play() : pause();
for (const button of document.querySelectorAll("[data-time]")) {
  button.onclick = () => {
    jumpTo(Number(button.dataset.time));
    byId("scene").scrollIntoView({ block: "nearest", behavior: "smooth" });
  };
}
