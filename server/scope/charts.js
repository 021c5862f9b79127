// The selected track's filter over its recent plots, along and across the line of sight.

/** @import { Axis, Update } from "./messages.js" */
import { freshPen, setType, strokeLine, theme } from "./canvas.js";
import { typedElement } from "./dom.js";
import { formatNumber } from "./format.js";

/**
 * @typedef {object} Chart
 * @property {Record<string, (axis: Axis) => number>} series By the name written at a line's end.
 * @property {(values: number[]) => number[]} ticks Ascending. The outer two bound the chart.
 * @property {(tick: number) => string} [tickText]
 */

const CHART_MARGINS = { left: 42, right: 14, top: 8, bottom: 18 };

/** @type {Record<string, Chart>} By the id of the canvas. */
const CHARTS = {
  "chart-innovation": {
    series: { "": ([innovation, sigma]) => innovation / sigma },
    ticks: (values) => {
      const bound = Math.ceil(Math.max(3, ...values.map(Math.abs)));
      return [-bound, 0, bound];
    },
  },
  "chart-index": {
    series: { "": (axis) => Math.log10(axis[2]) },
    ticks: (values) => {
      const low = values.length > 0 ? Math.floor(Math.min(...values)) : -1;
      const high = Math.max(low + 1, Math.ceil(Math.max(...values)));
      return high - low === 2 ? [low, low + 1, high] : [low, high];
    },
    tickText: (tick) => (Math.abs(tick) > 3 ? `1e${tick}` : formatNumber(10 ** tick)),
  },
  "chart-gains": {
    series: { α: (axis) => axis[3], β: (axis) => axis[4], γ: (axis) => axis[5] },
    ticks: (values) => {
      const bound = Math.ceil(2 * Math.max(0.5, ...values)) / 2;
      return [0, bound / 2, bound];
    },
  },
};

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Chart} chart
 * @param {Update[]} updates
 */
function drawChart(canvas, { series, ticks: chooseTicks, tickText = formatNumber }, updates) {
  const lines = /** @type {const} */ (["across", "along"]).flatMap((axis) =>
    Object.entries(series).map(([name, read]) => ({ axis, name, values: updates.map((update) => read(update[axis])) })));
  const ticks = chooseTicks(lines.flatMap((line) => line.values).filter(Number.isFinite));
  const [low, high] = [ticks[0], ticks[ticks.length - 1]];
  const { left, top } = CHART_MARGINS;
  const right = canvas.clientWidth - CHART_MARGINS.right;
  const bottom = canvas.clientHeight - CHART_MARGINS.bottom;
  const end = updates.at(-1)?.time ?? 0;
  const span = end - (updates[0]?.time ?? 0);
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
  pen.fillText(span > 0 ? "latest plot" : "too few plots", right, bottom + 10);
  if (span <= 0) return;
  pen.textAlign = "left";
  pen.fillText(`−${formatNumber(span, 2)} s`, left, bottom + 10);

  let lastNameY = -Infinity;
  for (const { axis, name, values } of lines) {
    pen.strokeStyle = pen.fillStyle = theme(axis);
    pen.setLineDash(axis === "across" ? [3, 2] : []);
    pen.beginPath();
    values.forEach((value, i) => pen.lineTo(right - ((end - updates[i].time) / span) * (right - left), yOf(value)));
    pen.stroke();
    if (axis === "across") continue;
    lastNameY = Math.max(lastNameY + 9, yOf(values[values.length - 1]));
    pen.fillText(name, right + 4, lastNameY);
  }
}

/** @param {Update[]} history */
export function drawCharts(history) {
  const updates = history.filter((update) => update.plot && update.along[1] > 0);
  for (const [id, chart] of Object.entries(CHARTS)) drawChart(typedElement(id, HTMLCanvasElement), chart, updates);
}
