// The whole paths of a recording's tracks.

/** @import { Pen } from "./canvas.js" */
/** @import { Update } from "./messages.js" */
/** @import { Life, Timed } from "./run.js" */
/** @import { Viewport } from "./viewport.js" */
import { theme } from "./canvas.js";
import { countDue } from "./run.js";

// Successive ids get hues that lie far apart.
const GOLDEN_ANGLE = 137.5;

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Timed<Update>[]} entries
 * @param {string} frame
 */
function strokePath(pen, view, entries, frame) {
  let [lastX, lastY] = [Infinity, Infinity];
  pen.beginPath();
  for (const { value } of entries) {
    const [x, y] = [view.screenX(value.x), view.screenY(value.y)];
    if (value.frame === frame && Math.abs(x - lastX) + Math.abs(y - lastY) >= 2) pen.lineTo((lastX = x), (lastY = y));
  }
  // A target that never moves is a dot.
  pen.lineTo(lastX + 1, lastY);
  pen.stroke();
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Life[]} lives
 * @param {string} frame
 */
export function drawAllPaths(pen, view, lives, frame) {
  for (const { id, shown } of lives) {
    pen.strokeStyle = `hsl(${(id * GOLDEN_ANGLE) % 360} 60% 62%)`;
    strokePath(pen, view, shown, frame);
  }
}

/**
 * The path is solid up to the slider's time, and dotted from there on.
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Life} life
 * @param {string} frame
 * @param {number} position
 */
export function drawLife(pen, view, { shown }, frame, position) {
  const count = countDue(shown, position);
  pen.strokeStyle = theme("quiet");
  strokePath(pen, view, shown.slice(0, count), frame);
  pen.setLineDash([2, 4]);
  strokePath(pen, view, shown.slice(Math.max(0, count - 1)), frame);
  pen.setLineDash([]);
}
