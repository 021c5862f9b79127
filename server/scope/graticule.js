// What the traffic is read against: range rings and a bearing scale, or a grid, and the sensors.

/** @import { Pen } from "./canvas.js" */
/** @import { Units } from "./format.js" */
/** @import { Box } from "./occupancy.js" */
/** @import { Sensor } from "./messages.js" */
/** @import { Reference } from "./reference.js" */
/** @import { Viewport } from "./viewport.js" */
import { setType, strokeCircle, strokeLine, theme } from "./canvas.js";
import { RADIANS_PER_DEGREE, distanceUnit, formatBearing, formatIn, sensorName } from "./format.js";
import { drawAxes, drawMeridians, roundStep } from "./grids.js";

const MIN_RING_GAP_PX = 64;
// Canvases draw larger circles inexactly, and a ring in the wrong place is worse than none.
const MAX_RING_RADIUS_PX = 20_000;

/**
 * The gap between rings: 1, 2 or 5 times a power of ten of its unit.
 * @param {Viewport} view
 * @param {Units} units
 */
function ringGap(view, units) {
  const least = MIN_RING_GAP_PX / view.pixelsPerMetre;
  const unit = distanceUnit(least, units);
  return { unit, metres: roundStep(least / unit.size) * unit.size };
}

/** @typedef {{ text: string, x: number, y: number, colour: string }} Caption Centred on x and y. */

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {number} x The rings' centre on the screen.
 * @param {number} y
 * @param {Units} units
 */
function drawRings(pen, view, x, y, units) {
  const gap = ringGap(view, units);
  const gapPx = gap.metres * view.pixelsPerMetre;
  const offCentre = Math.hypot(view.width / 2 - x, view.height / 2 - y);
  const reach = Math.hypot(view.width, view.height) / 2;
  // The ranges are written along a ray that crosses much of the screen, clear of its middle.
  const angle = view.shows(x, y) ? (x > 0.6 * view.width ? Math.PI : 0) : Math.atan2(0.7 * view.height - y, 0.3 * view.width - x);
  pen.strokeStyle = theme("ring");
  const captions = [];
  const last = Math.min(offCentre + reach, MAX_RING_RADIUS_PX) / gapPx;
  for (let ring = Math.max(1, Math.ceil((offCentre - reach) / gapPx)); ring <= last; ring++) {
    strokeCircle(pen, x, y, ring * gapPx);
    const labelX = x + ring * gapPx * Math.cos(angle);
    const labelY = y + ring * gapPx * Math.sin(angle) + 9;
    const text = formatIn(ring * gap.metres, gap.unit, 2);
    if (view.shows(labelX, labelY, -56)) captions.push({ text, x: labelX, y: labelY, colour: "scale" });
  }
  strokeLine(pen, 0, y, view.width, y);
  strokeLine(pen, x, 0, x, view.height);
  return captions;
}

/**
 * Marks on the screen's edge the bearings from a point on the screen.
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {number} x
 * @param {number} y
 */
function drawBearings(pen, view, x, y) {
  pen.strokeStyle = theme("scale");
  const captions = [];
  for (let degrees = 0; degrees < 360; degrees += 5) {
    const right = Math.sin(degrees * RADIANS_PER_DEGREE);
    const down = -Math.cos(degrees * RADIANS_PER_DEGREE);
    const toSide = (right >= 0 ? view.width - x : x) / Math.abs(right);
    const toEnd = (down >= 0 ? view.height - y : y) / Math.abs(down);
    const edge = Math.min(toSide, toEnd);
    const inner = edge - (degrees % 10 ? 4 : 8);
    strokeLine(pen, x + edge * right, y + edge * down, x + inner * right, y + inner * down);
    if (degrees % 30) continue;
    const reach = Math.min(toSide - 22 / Math.abs(right), toEnd - 16 / Math.abs(down));
    captions.push({ text: formatBearing(degrees).slice(0, 3), x: x + reach * right, y: y + reach * down, colour: "scale" });
  }
  return captions;
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Sensor} sensor
 */
function drawSensor(pen, view, { id, state, position_m: position, max_range_m: range }) {
  if (!position) return [];
  const x = view.screenX(position[0]);
  const y = view.screenY(position[1]);
  const faulty = state === "silent" || state === "late";
  const colour = faulty ? "alarm" : "scale";
  pen.strokeStyle = theme(colour);
  const rangePx = (range ?? Infinity) * view.pixelsPerMetre;
  if (rangePx < MAX_RING_RADIUS_PX) {
    pen.setLineDash([2, 6]);
    strokeCircle(pen, x, y, rangePx);
    pen.setLineDash([]);
  }
  strokeCircle(pen, x, y, 6);
  strokeLine(pen, x - 10, y, x + 10, y);
  strokeLine(pen, x, y - 10, x, y + 10);
  return [{ text: sensorName(id) + (faulty ? ` ${state.toUpperCase()}` : ""), x, y: y + 19, colour }];
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Units} units
 * @param {number} marginPx From the bottom left corner.
 * @returns {Caption}
 */
export function drawScaleBar(pen, view, units, marginPx) {
  const gap = ringGap(view, units);
  const left = marginPx + 0.5;
  const right = left + Math.round(gap.metres * view.pixelsPerMetre);
  const y = Math.round(view.height) - marginPx + 0.5;
  pen.strokeStyle = theme("quiet");
  strokeLine(pen, left, y, right, y);
  for (const end of [left, right]) strokeLine(pen, end, y - 4, end, y + 1);
  return { text: formatIn(gap.metres, gap.unit, 2), x: (left + right) / 2, y: y - 8, colour: "quiet" };
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Reference} reference
 * @param {Units} units
 */
function drawReference(pen, view, reference, units) {
  if (reference.kind === "axes") return drawAxes(pen, view);
  if (reference.kind === "earth") return drawMeridians(pen, view, reference.origin);
  const x = view.screenX(reference.centre[0]);
  const y = view.screenY(reference.centre[1]);
  return [...drawRings(pen, view, x, y, units), ...(view.shows(x, y, -80) ? drawBearings(pen, view, x, y) : [])];
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Reference} reference
 * @param {Sensor[]} sensors
 * @param {Units} units
 * @returns {Box[]} Where it wrote.
 */
export function drawGraticule(pen, view, reference, sensors, units) {
  return writeCaptions(pen, [
    ...drawReference(pen, view, reference, units),
    ...sensors.flatMap((sensor) => drawSensor(pen, view, sensor)),
    drawScaleBar(pen, view, units, 38),
  ]);
}

/**
 * @param {Pen} pen
 * @param {Caption[]} captions
 * @returns {Box[]} Where they are.
 */
export function writeCaptions(pen, captions) {
  setType(pen, 10, "center");
  return captions.map((caption) => {
    pen.fillStyle = theme(caption.colour);
    pen.fillText(caption.text, caption.x, caption.y);
    const { width } = pen.measureText(caption.text);
    return { left: caption.x - width / 2, top: caption.y - 3, width, height: 6 };
  });
}
