// The selected track's charts: its filter over its recent plots, and its altitude and speed.

/** @import { Units } from "./format.js" */
/** @import { Axis, Update } from "./messages.js" */
import { freshPen, setType, strokeLine, theme } from "./canvas.js";
import { element, setText, typedElement } from "./dom.js";
import { formatNumber } from "./format.js";
import { roundStep } from "./grids.js";

/**
 * @typedef {object} Chart
 * @property {(axis: Axis) => number} read
 * @property {(values: number[]) => number[]} ticks Ascending. The outer two bound the chart.
 * @property {(tick: number) => string} [tickText]
 */

const CHART_MARGINS = { left: 42, right: 6, top: 7, bottom: 7 };

/** @param {number[]} gains */
function gainTicks(gains) {
  const most = Math.max(0.001, ...gains);
  const decade = 10 ** Math.floor(Math.log10(most));
  return [0, Math.ceil(most / decade) * decade];
}

/** @type {Record<string, Chart>} By the id of the canvas. */
const CHARTS = {
  "chart-innovation": {
    read: ([innovation, sigma]) => innovation / sigma,
    ticks: (values) => {
      const bound = Math.ceil(Math.max(3, ...values.map(Math.abs)));
      return [-bound, 0, bound];
    },
  },
  "chart-index": {
    read: (axis) => Math.log10(axis[2]),
    ticks: (values) => {
      const low = values.length > 0 ? Math.floor(Math.min(...values)) : -1;
      return [low, Math.max(low + 1, Math.ceil(Math.max(...values)))];
    },
    tickText: (tick) => (Math.abs(tick) > 3 ? `1e${tick}` : formatNumber(10 ** tick)),
  },
  "chart-alpha": { read: (axis) => axis[3], ticks: gainTicks },
  "chart-beta": { read: (axis) => axis[4], ticks: gainTicks },
  "chart-gamma": { read: (axis) => axis[5], ticks: gainTicks },
};

/**
 * Draws a chart's scale, and gives its pen and the function that places a value.
 * @param {HTMLCanvasElement} canvas
 * @param {number[]} ticks
 * @param {(tick: number) => string} tickText
 * @param {Update[]} updates Whose times it spans.
 */
function startChart(canvas, ticks, tickText, updates) {
  const [low, high] = [ticks[0], ticks[ticks.length - 1]];
  const [from, to] = [updates[0]?.time ?? 0, updates.at(-1)?.time ?? 0];
  const { left, top } = CHART_MARGINS;
  const right = canvas.clientWidth - CHART_MARGINS.right;
  const bottom = canvas.clientHeight - CHART_MARGINS.bottom;
  /** @type {(time: number, value: number) => [number, number]} */
  const place = (time, value) => [left + ((time - from) / (to - from)) * (right - left), bottom - ((value - low) / (high - low)) * (bottom - top)];

  const pen = freshPen(canvas);
  pen.strokeStyle = theme("rule");
  pen.fillStyle = theme("scale");
  pen.setLineDash([]);
  setType(pen, 10, "right");
  for (const tick of ticks) {
    const y = Math.round(place(from, tick)[1]) + 0.5;
    strokeLine(pen, left, y, right, y);
    pen.fillText(tickText(tick), left - 5, y);
  }
  return { pen, place };
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Chart} chart
 * @param {Update[]} updates
 */
function drawChart(canvas, { read, ticks, tickText = formatNumber }, updates) {
  const across = updates.map((update) => read(update.across));
  const along = updates.map((update) => read(update.along));
  const { pen, place } = startChart(canvas, ticks([...across, ...along].filter(Number.isFinite)), tickText, updates);
  for (const [axis, values] of Object.entries({ across, along })) {
    pen.strokeStyle = theme(axis);
    pen.setLineDash(values === across ? [3, 2] : []);
    pen.beginPath();
    updates.forEach(({ time }, i) => pen.lineTo(...place(time, values[i])));
    pen.stroke();
  }
}

/**
 * @param {string} name Of the chart's elements.
 * @param {string} caption
 * @param {(update: Update) => number} read It gives NaN where there is no value.
 * @param {Update[]} updates
 * @param {number} now What comes after it is dim.
 */
function drawProfile(name, caption, read, updates, now) {
  const known = updates.filter((update) => Number.isFinite(read(update)));
  element(`${name}-figure`).hidden = known.length < 2;
  if (known.length < 2) return;
  setText(element(`${name}-caption`), caption);
  const [least, most] = [Math.min, Math.max].map((extreme) => known.reduce((value, update) => extreme(value, read(update)), read(known[0])));
  const step = roundStep(Math.max((most - least) / 20, Math.abs(most) / 50, 0.01));
  const ticks = [step * Math.floor(least / step), step * (Math.floor(most / step) + 1)];
  const { pen, place } = startChart(typedElement(`chart-${name}`, HTMLCanvasElement), ticks, formatNumber, updates);
  for (const [colour, part] of Object.entries({ trail: known, confirmed: known.filter(({ time }) => time <= now) })) {
    pen.strokeStyle = theme(colour);
    pen.beginPath();
    for (const update of part) pen.lineTo(...place(update.time, read(update)));
    pen.stroke();
  }
}

/**
 * @param {Update[]} updates
 * @param {number} now
 * @param {Units} units
 */
export function drawProfiles(updates, now, { height, speed }) {
  drawProfile("altitude", `Altitude, in ${height.symbol}`, (update) => (update.height?.[0] ?? NaN) / height.size, updates, now);
  drawProfile("speed", `Speed, in ${speed.symbol}`, ({ vx, vy }) => Math.hypot(vx, vy) / speed.size, updates, now);
}

/** @param {Update[]} history */
export function drawCharts(history) {
  const updates = history.filter((update) => update.plot && update.along[1] > 0);
  const spanS = (updates.at(-1)?.time ?? 0) - (updates[0]?.time ?? 0);
  setText(element("chart-span"), spanS > 0 ? `${updates.length} plots in ${formatNumber(spanS, 2)} s` : "too few plots yet");
  for (const [id, chart] of Object.entries(CHARTS)) {
    drawChart(typedElement(id, HTMLCanvasElement), chart, updates);
  }
}
