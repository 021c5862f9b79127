// The tracks. A track is drawn where its latest update put it, and never extrapolated.

/** @import { Pen } from "./canvas.js" */
/** @import { TrackStatus } from "./messages.js" */
/** @import { Track } from "./picture.js" */
/** @import { Viewport } from "./viewport.js" */
import { strokeCircle, theme } from "./canvas.js";
import { RADIANS_PER_DEGREE } from "./format.js";

/**
 * A track, its place on the screen, and copies of what each frame reads of it.
 * @typedef {{ track: Track, x: number, y: number, vx: number, vy: number, status: TrackStatus }} Blip
 */

// Trails last this many of the preset's leaders.
export const TRAIL_IN_LEADERS = 2;
// What bounds a frame's cost: past this, trails shorten.
const TRAIL_SEGMENT_BUDGET = 10_000;
// A shorter outline would hide under the track's symbol.
const LEAST_EXTENT_PX = 10;

/**
 * @param {Track} track
 * @param {Viewport} view
 * @returns {Blip}
 */
export function blipOf(track, view) {
  const { x, y, vx, vy, status } = track.latest;
  return { track, x: view.screenX(x), y: view.screenY(y), vx, vy, status };
}

/**
 * Strokes a track's path back to the time `since`, leaving out steps too short to see.
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Blip} blip
 * @param {number} since
 * @param {number} maxSegments
 */
export function drawTrail(pen, view, { track: { history }, x, y }, since, maxSegments) {
  let segments = 0;
  for (let i = history.length - 2; i >= 0 && history[i].time >= since && segments < maxSegments; i--) {
    const toX = view.screenX(history[i].x);
    const toY = view.screenY(history[i].y);
    if (Math.abs(toX - x) + Math.abs(toY - y) < 4) continue;
    if (segments++ === 0) {
      pen.beginPath();
      pen.moveTo(x, y);
    }
    pen.lineTo((x = toX), (y = toY));
  }
  if (segments > 0) pen.stroke();
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Blip[]} blips
 * @param {number} presetS The preset's leader.
 */
export function drawTrails(pen, view, blips, presetS) {
  pen.strokeStyle = theme("trail");
  for (const blip of blips) {
    drawTrail(pen, view, blip, blip.track.latest.time - TRAIL_IN_LEADERS * presetS, TRAIL_SEGMENT_BUDGET / blips.length);
  }
}

/**
 * Outlines each target that has a length, to scale.
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Blip[]} blips
 */
export function drawExtents(pen, view, blips) {
  pen.strokeStyle = theme("extent");
  for (const { track: { latest: { extent } }, x, y } of blips) {
    if (!extent || extent[0] * view.pixelsPerMetre < LEAST_EXTENT_PX) continue;
    const length = extent[0] * view.pixelsPerMetre;
    const width = Math.max(1, extent[1] * view.pixelsPerMetre);
    pen.save();
    pen.translate(x, y);
    pen.rotate(extent[2] * RADIANS_PER_DEGREE);
    pen.strokeRect(-width / 2, -length / 2, width, length);
    pen.restore();
  }
}

/**
 * @param {Pen} pen
 * @param {Blip[]} blips
 * @param {number} pixelsPerMps
 */
function strokeLeaders(pen, blips, pixelsPerMps) {
  pen.beginPath();
  for (const { x, y, vx, vy } of blips) {
    if ((Math.abs(vx) + Math.abs(vy)) * pixelsPerMps < 3) continue;
    pen.moveTo(x, y);
    pen.lineTo(x + vx * pixelsPerMps, y - vy * pixelsPerMps);
  }
  pen.stroke();
}

/**
 * A confirmed track is a filled square, a coasting one an open diamond with a dashed leader, and a
 * tentative one a small ring with no leader. In a crowd all are smaller, and the ring is a dot.
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Blip[]} blips
 * @param {number} leaderS
 * @param {boolean} crowded
 */
export function drawTracks(pen, view, blips, leaderS, crowded) {
  const [tentative, coasting, confirmed] = ["tentative", "coasting", "confirmed"]
    .map((status) => blips.filter((blip) => blip.status === status));
  const size = crowded ? 2 : 3;
  // Lines of one device pixel are quicker to draw than wider ones.
  pen.lineWidth = crowded ? 1 / devicePixelRatio : 1;

  pen.strokeStyle = theme(crowded ? "trail" : "confirmed");
  strokeLeaders(pen, confirmed, leaderS * view.pixelsPerMetre);

  pen.strokeStyle = pen.fillStyle = theme("tentative");
  for (const { x, y } of tentative) {
    if (crowded) pen.fillRect(Math.round(x) - 1, Math.round(y) - 1, 2, 2);
    else strokeCircle(pen, x, y, 2.5);
  }

  pen.strokeStyle = theme("coasting");
  pen.setLineDash(crowded ? [] : [3, 3]);
  strokeLeaders(pen, coasting, leaderS * view.pixelsPerMetre);
  pen.setLineDash([]);
  pen.beginPath();
  for (const { x, y } of coasting) {
    pen.moveTo(x - size - 2, y);
    pen.lineTo(x, y - size - 2);
    pen.lineTo(x + size + 2, y);
    pen.lineTo(x, y + size + 2);
    pen.lineTo(x - size - 2, y);
  }
  pen.stroke();

  pen.fillStyle = theme("confirmed");
  for (const { x, y } of confirmed) pen.fillRect(Math.round(x) - size, Math.round(y) - size, 2 * size, 2 * size);
  pen.lineWidth = 1;
}
