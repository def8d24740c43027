// Turning a view in three dimensions by mouse, touch or arrow keys.
"use strict";

/** Calls back with how far the reader turns an element, to the right and downward [rad]. */
function onTurn(element, turn) {
  const PIXELS_PER_RADIAN = 120, KEY_STEP = 0.1;
  const KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  let last = null;
  element.addEventListener("pointerdown", event => {
    if (!event.isPrimary) return;
    last = event;
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", event => {
    if (!event.isPrimary || !element.hasPointerCapture(event.pointerId)) return;
    turn((event.clientX - last.clientX) / PIXELS_PER_RADIAN, (event.clientY - last.clientY) / PIXELS_PER_RADIAN);
    last = event;
  });
  element.addEventListener("keydown", event => {
    if (!KEYS[event.key]) return;
    event.preventDefault();
    turn(...KEYS[event.key].map(steps => KEY_STEP * steps));
  });
}
