// The selected track's filter over its recent plots, along and across the line of sight.

/** @import { Axis, Update } from "./messages.js" */
import { freshPen, setType, strokeLine, theme } from "./canvas.js";
import { element, setText, typedElement } from "./dom.js";
import { formatNumber } from "./format.js";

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
 * @param {HTMLCanvasElement} canvas
 * @param {Chart} chart
 * @param {Update[]} updates
 * @param {number} spanS From the first of them to the last.
 */
function drawChart(canvas, { read, ticks: chooseTicks, tickText = formatNumber }, updates, spanS) {
  const across = updates.map((update) => read(update.across));
  const along = updates.map((update) => read(update.along));
  const ticks = chooseTicks([...across, ...along].filter(Number.isFinite));
  const [low, high] = [ticks[0], ticks[ticks.length - 1]];
  const { left, top } = CHART_MARGINS;
  const right = canvas.clientWidth - CHART_MARGINS.right;
  const bottom = canvas.clientHeight - CHART_MARGINS.bottom;
  /** @param {number} value */
  const yOf = (value) => bottom - ((value - low) / (high - low)) * (bottom - top);

  const pen = freshPen(canvas);
  pen.strokeStyle = theme("rule");
  pen.fillStyle = theme("scale");
  setType(pen, 10, "right");
  for (const tick of ticks) {
    const y = Math.round(yOf(tick)) + 0.5;
    strokeLine(pen, left, y, right, y);
    pen.fillText(tickText(tick), left - 5, y);
  }
  for (const [axis, values] of Object.entries({ across, along })) {
    pen.strokeStyle = theme(axis);
    pen.setLineDash(values === across ? [3, 2] : []);
    pen.beginPath();
    updates.forEach(({ time }, i) => pen.lineTo(left + ((time - updates[0].time) / spanS) * (right - left), yOf(values[i])));
    pen.stroke();
  }
}

/** @param {Update[]} history */
export function drawCharts(history) {
  const updates = history.filter((update) => update.plot && update.along[1] > 0);
  const spanS = (updates.at(-1)?.time ?? 0) - (updates[0]?.time ?? 0);
  setText(element("chart-span"), spanS > 0 ? `${updates.length} plots in ${formatNumber(spanS, 2)} s` : "too few plots yet");
  for (const [id, chart] of Object.entries(CHARTS)) {
    drawChart(typedElement(id, HTMLCanvasElement), chart, updates, spanS);
  }
}
