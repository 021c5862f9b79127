// Plots and tracks. A track is drawn where its latest update put it, and never extrapolated.

/** @import { Pen } from "./canvas.js" */
/** @import { Update } from "./messages.js" */
/** @import { Track } from "./picture.js" */
/** @import { Viewport } from "./viewport.js" */
import { strokeCircle, strokeLine, theme } from "./canvas.js";

/** @typedef {{ track: Track, x: number, y: number }} Blip A track, and its place on the screen. */

/** @type {Record<string, number | undefined>} How far ahead leaders point at first, for each motion preset. */
const LEADERS_S = { air: 60, agile: 15, sea: 120, ground: 15, road: 2, drone: 5 };
// Trails and plots last this many of the preset's leaders.
const TRAIL_IN_LEADERS = 2;
const FADE_IN_LEADERS = 0.5;
// What bounds a frame's cost: in a crowd, trails shorten and plots fade sooner.
const TRAIL_SEGMENT_BUDGET = 10_000;
const PLOT_BUDGET = 6000;
const CROWD = 1000;
const FADE_STEPS = 8;

/**
 * Lines of one device pixel are quicker to draw than wider ones.
 * @param {Blip[]} blips
 */
function lineWidthFor(blips) {
  return blips.length > CROWD ? 1 / devicePixelRatio : 1;
}

/** @param {string | null | undefined} motion */
export function leaderSeconds(motion) {
  return LEADERS_S[motion ?? ""] ?? 60;
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Update[]} plots Oldest first.
 * @param {string} frame
 * @param {number} now
 * @param {number} presetS The preset's leader.
 */
export function drawPlots(pen, view, plots, frame, now, presetS) {
  const fadeS = FADE_IN_LEADERS * presetS;
  pen.fillStyle = theme("plot");
  let room = PLOT_BUDGET;
  let step = -1;
  for (let i = plots.length - 1; i >= 0 && room > 0; i--) {
    const { plot, time, frame: plotFrame } = plots[i];
    // A plot from the future is one from before the clock jumped back.
    const age = Math.abs(now - time) / fadeS;
    if (!plot || age >= 1 || plotFrame !== frame) continue;
    const x = view.screenX(plot[0]);
    const y = view.screenY(plot[1]);
    if (!view.shows(x, y)) continue;
    if (step !== Math.floor(age * FADE_STEPS)) {
      step = Math.floor(age * FADE_STEPS);
      pen.globalAlpha = 1 - step / FADE_STEPS;
    }
    pen.fillRect(Math.round(x) - 1, Math.round(y) - 1, 2, 2);
    room--;
  }
  pen.globalAlpha = 1;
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
 * A confirmed track is a filled square, a coasting one an open diamond with a dashed leader, and a
 * tentative one a small ring with no leader.
 * @type {Record<string, (pen: Pen, x: number, y: number, size: number) => void>}
 */
const SYMBOLS = {
  tentative: (pen, x, y, size) => strokeCircle(pen, x, y, size - 0.5),
  coasting: (pen, x, y, size) => {
    pen.beginPath();
    pen.moveTo(x - size - 2, y);
    pen.lineTo(x, y - size - 2);
    pen.lineTo(x + size + 2, y);
    pen.lineTo(x, y + size + 2);
    pen.closePath();
    pen.stroke();
  },
  confirmed: (pen, x, y, size) => pen.fillRect(Math.round(x) - size, Math.round(y) - size, 2 * size, 2 * size),
};

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Blip[]} blips
 * @param {number} presetS The preset's leader.
 */
export function drawTrails(pen, view, blips, presetS) {
  pen.lineWidth = lineWidthFor(blips);
  pen.strokeStyle = theme("trail");
  for (const blip of blips) {
    const { status, time } = blip.track.latest;
    if (status === "tentative") continue;
    drawTrail(pen, view, blip, time - TRAIL_IN_LEADERS * presetS, TRAIL_SEGMENT_BUDGET / blips.length);
  }
  pen.lineWidth = 1;
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Blip[]} blips
 * @param {number} leaderS
 */
export function drawTracks(pen, view, blips, leaderS) {
  pen.lineWidth = lineWidthFor(blips);
  const leaderScale = leaderS * view.pixelsPerMetre;
  for (const [status, drawSymbol] of Object.entries(SYMBOLS)) {
    const group = blips.filter((blip) => blip.track.latest.status === status);
    pen.strokeStyle = pen.fillStyle = theme(status);
    if (status === "coasting") pen.setLineDash([3, 3]);
    for (const { track: { latest }, x, y } of status === "tentative" ? [] : group) {
      const right = latest.vx * leaderScale;
      const up = latest.vy * leaderScale;
      if (Math.abs(right) + Math.abs(up) > 3) strokeLine(pen, x, y, x + right, y - up);
    }
    pen.setLineDash([]);
    for (const { x, y } of group) drawSymbol(pen, x, y, blips.length > CROWD ? 2 : 3);
  }
  pen.lineWidth = 1;
}
