// Turning a view in three dimensions by mouse, touch or arrow keys.
/* exported onTurn */
"use strict";

/**
 * Calls back with how far the reader turns an element, to the right and downward [rad].
 * @type {(element: HTMLElement, turn: (right: number, down: number) => void) => void}
 */
function onTurn(element, turn) {
  const PIXELS_PER_RADIAN = 120, KEY_STEP = 0.1;
  /** @type {Record<string, number[]>} */
  const KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  /** @type {PointerEvent | null} */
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
    const [right, down] = KEYS[event.key];
    turn(KEY_STEP * right, KEY_STEP * down);
  });
}
