/**
 * What a mouse, fingers or the keyboard ask of the plan view, in its pixels.
 * @typedef {object} GestureHandlers
 * @property {(right: number, down: number, pinching?: boolean) => void} pan
 * @property {(factor: number, x?: number, y?: number) => void} zoom
 * @property {(x: number, y: number) => void} tap
 * @property {(point: [number, number] | null) => void} hover
 */

const TAP_SLOP_PX = 6;

/** @type {Record<string, [number, number] | undefined>} */
const ARROW_PANS = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };

/**
 * @param {HTMLElement} surface
 * @param {GestureHandlers} handlers
 */
export function listenForGestures(surface, handlers) {
  /** @type {Map<number, [number, number]>} */
  const pressed = new Map();
  let travelPx = 0;
  // Fingers never lift together, so a pinch lasts until the last has.
  let pinched = false;

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    pinched = pressed.size > 0;
    travelPx = pinched ? Infinity : 0;
    pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
  });

  surface.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    handlers.hover([x, y]);
    const from = pressed.get(pointerId);
    if (!from) return;
    pressed.set(pointerId, [x, y]);
    travelPx += Math.hypot(x - from[0], y - from[1]);
    if (travelPx <= TAP_SLOP_PX) return;
    handlers.pan((x - from[0]) / pressed.size, (y - from[1]) / pressed.size, pinched);

    const other = [...pressed].find(([id]) => id !== pointerId)?.[1];
    if (!other) return;
    const spreadBefore = Math.hypot(from[0] - other[0], from[1] - other[1]);
    const spread = Math.hypot(x - other[0], y - other[1]);
    if (spreadBefore > 0) handlers.zoom(spread / spreadBefore, (x + other[0]) / 2, (y + other[1]) / 2);
  });

  surface.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && travelPx <= TAP_SLOP_PX) handlers.tap(event.offsetX, event.offsetY);
  });
  surface.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  surface.addEventListener("pointerleave", () => handlers.hover(null));

  surface.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    handlers.zoom(Math.exp(-pixels / 500), event.offsetX, event.offsetY);
  }, { passive: false });

  surface.addEventListener("keydown", (event) => {
    const pan = ARROW_PANS[event.key];
    if (!pan) return;
    event.stopPropagation();
    handlers.pan(...pan);
  });
}
