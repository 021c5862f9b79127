// The selected track's 95% ellipse, and the gate that its latest plot passed.

/** @import { Pen } from "./canvas.js" */
/** @import { Update } from "./messages.js" */
/** @import { Track } from "./picture.js" */
/** @import { Blip } from "./traffic.js" */
/** @import { Viewport } from "./viewport.js" */
import { setType, strokeLine, theme } from "./canvas.js";
import { RADIANS_PER_DEGREE } from "./format.js";
import { drawTrail } from "./traffic.js";

/**
 * In metres. `angle` is from east to the axis of the first radius, anticlockwise, in radians.
 * @typedef {{ x: number, y: number, radii: [number, number], angle: number }} Ellipse
 */

// The Mahalanobis distance that holds 95% of a Gaussian in two dimensions.
const SIGMAS_95 = Math.sqrt(-2 * Math.log(0.05));

/**
 * @param {Update} update
 * @returns {Ellipse}
 */
export function errorEllipse({ x, y, covariance: [xx, xy, yy] }) {
  const mean = (xx + yy) / 2;
  const spread = Math.hypot((xx - yy) / 2, xy);
  return {
    x,
    y,
    radii: [SIGMAS_95 * Math.sqrt(mean + spread), SIGMAS_95 * Math.sqrt(Math.max(0, mean - spread))],
    angle: Math.atan2(2 * xy, xx - yy) / 2,
  };
}

/**
 * The gate lies around the prediction, which is the plot less the innovation. A track's first plot
 * passed none.
 * @param {Update[]} history
 * @returns {Ellipse | null}
 */
export function latestGate(history) {
  const update = history.findLast(({ plot }) => plot);
  if (!update?.plot || update.along[1] === 0) return null;
  const { plot, along, across, gateSigmas } = update;
  const angle = (90 - update.lineOfSight) * RADIANS_PER_DEGREE;
  return {
    x: plot[0] - along[0] * Math.cos(angle) - across[0] * Math.sin(angle),
    y: plot[1] - along[0] * Math.sin(angle) + across[0] * Math.cos(angle),
    radii: [gateSigmas * along[1], gateSigmas * across[1]],
    angle,
  };
}

/**
 * The corners of the boxes around a track's ellipse and its gate.
 * @param {Track} track
 */
export function uncertaintyBounds({ latest, history }) {
  return [errorEllipse(latest), latestGate(history)].flatMap((ellipse) => {
    if (!ellipse) return [];
    const { x, y, radii: [first, second], angle } = ellipse;
    const east = Math.hypot(first * Math.cos(angle), second * Math.sin(angle));
    const north = Math.hypot(first * Math.sin(angle), second * Math.cos(angle));
    return [[x - east, y - north], [x + east, y + north]];
  });
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Ellipse} ellipse
 * @param {string} caption Written at its top, if it is large enough.
 */
function drawEllipse(pen, view, { x, y, radii, angle }, caption) {
  const [first, second] = radii.map((radius) => radius * view.pixelsPerMetre);
  pen.beginPath();
  pen.ellipse(view.screenX(x), view.screenY(y), first, second, -angle, 0, 2 * Math.PI);
  pen.stroke();
  pen.globalAlpha = 0.08;
  pen.fill();
  pen.globalAlpha = 1;
  const up = Math.hypot(first * Math.sin(angle), second * Math.cos(angle));
  if (up < 14) return;
  const right = ((first ** 2 - second ** 2) * Math.sin(angle) * Math.cos(angle)) / up;
  pen.fillText(caption, view.screenX(x) + right, view.screenY(y) - up - 8);
}

/**
 * Draws the selected track's whole history with its plots, its gate and its ellipse.
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Blip} blip
 */
export function drawSelection(pen, view, blip) {
  const { track } = blip;
  pen.strokeStyle = theme("quiet");
  drawTrail(pen, view, blip, -Infinity, Infinity);
  pen.strokeStyle = theme("plot");
  let lastX = Infinity;
  let lastY = Infinity;
  for (const { plot } of track.history.toReversed()) {
    if (!plot || Math.hypot(view.screenX(plot[0]) - lastX, view.screenY(plot[1]) - lastY) < 8) continue;
    [lastX, lastY] = [view.screenX(plot[0]), view.screenY(plot[1])];
    strokeLine(pen, lastX - 3, lastY, lastX + 3, lastY);
    strokeLine(pen, lastX, lastY - 3, lastX, lastY + 3);
  }

  setType(pen, 10, "center");
  const gate = latestGate(track.history);
  if (gate) {
    pen.strokeStyle = pen.fillStyle = theme("gate");
    pen.setLineDash([5, 4]);
    drawEllipse(pen, view, gate, "gate");
    pen.setLineDash([]);
  }
  pen.strokeStyle = pen.fillStyle = theme("selected");
  drawEllipse(pen, view, errorEllipse(track.latest), "95%");
}

/**
 * Marks the selected track with the corners of a square.
 * @param {Pen} pen
 * @param {Blip} blip
 */
export function drawSelectionMark(pen, { x, y }) {
  pen.strokeStyle = theme("selected");
  for (const right of [-1, 1]) {
    for (const down of [-1, 1]) {
      strokeLine(pen, x + 9 * right, y + 9 * down, x + 4 * right, y + 9 * down);
      strokeLine(pen, x + 9 * right, y + 9 * down, x + 9 * right, y + 4 * down);
    }
  }
}
