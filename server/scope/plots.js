// The plots, coloured by their fates, and the card that says what became of one.

/** @import { Pen } from "./canvas.js" */
/** @import { Plot } from "./messages.js" */
/** @import { Viewport } from "./viewport.js" */
import { strokeCircle, theme } from "./canvas.js";
import { element, setFacts } from "./dom.js";
import { formatName, formatTime } from "./format.js";

// A plot lasts this many of the preset's leaders.
export const FADE_IN_LEADERS = 0.5;
// What bounds a frame's cost: past this, the oldest plots go.
const PLOT_BUDGET = 6000;
const FADE_STEPS = 8;

/** @type {Record<string, string | undefined>} Any other fate is the result of a setting or a limit. */
const FATE_COLOURS = {
  tracked: "plot", waiting: "tentative", unconfirmed: "tentative", reflection: "ghost", split: "ghost", wild: "ghost",
  part: "part", duplicate: "part", stationary: "scenery",
};

/** @param {string} fate */
function fateColour(fate) {
  return theme(FATE_COLOURS[fate] ?? "alarm");
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Plot[]} plots Oldest first.
 * @param {string} frame
 * @param {number} now
 * @param {number} fadeS If it is infinite, every plot is drawn.
 * @returns {Plot[]} Those that it drew.
 */
export function drawPlots(pen, view, plots, frame, now, fadeS) {
  const drawn = [];
  const sizePx = plots.length < 200 && fadeS === Infinity ? 4 : 2;
  for (let i = plots.length - 1; i >= 0 && (drawn.length < PLOT_BUDGET || fadeS === Infinity); i--) {
    const plot = plots[i];
    // A plot from the future is one from before the clock jumped back.
    const age = Math.abs(now - plot.time) / fadeS;
    const x = view.screenX(plot.x);
    const y = view.screenY(plot.y);
    if (age >= 1 || plot.frame !== frame || !view.shows(x, y)) continue;
    if (plot.fate !== drawn.at(-1)?.fate) pen.fillStyle = fateColour(plot.fate);
    pen.globalAlpha = 1 - Math.floor(age * FADE_STEPS) / FADE_STEPS;
    pen.fillRect(Math.round(x) - sizePx / 2, Math.round(y) - sizePx / 2, sizePx, sizePx);
    drawn.push(plot);
  }
  pen.globalAlpha = 1;
  return drawn;
}

/** @param {string[]} fates */
export function showFateKey(fates) {
  element("fate-key").replaceChildren(...fates.map((fate) => {
    const item = document.createElement("li");
    item.appendChild(document.createElement("i")).style.background = fateColour(fate);
    item.append(formatName(fate));
    return item;
  }));
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Plot} plot
 */
export function markPlot(pen, view, { x, y }) {
  pen.strokeStyle = theme("selected");
  strokeCircle(pen, view.screenX(x), view.screenY(y), 6);
}

/**
 * @param {Plot | undefined} plot
 * @param {number} scanS
 */
export function showPlotCard(plot, scanS) {
  element("plot-card").hidden = !plot;
  if (!plot) return;
  setFacts(element("plot-facts"), [
    ["Plot", String(plot.number ?? "")],
    ["Time", formatTime(plot.time, scanS)],
    ["Sensor", plot.sensor],
    ["Fate", formatName(plot.fate)],
    ["Why", plot.reason],
    ["Track", plot.trackId === null ? "" : `#${plot.trackId}`],
  ].filter(([, value]) => value));
}
