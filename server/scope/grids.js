// The lines of a scene that has no radar to draw rings around: x and y, or meridians and parallels.

/** @import { Pen } from "./canvas.js" */
/** @import { Caption } from "./graticule.js" */
/** @import { Viewport } from "./viewport.js" */
import { strokeLine, theme } from "./canvas.js";
import { formatDegrees, formatNumber } from "./format.js";
import { boundsOf } from "./map_shapes.js";
import { projectionFrom, unproject } from "./projection.js";

const MIN_GRID_GAP_PX = 90;
const GRID_PIECES = 16;
const METRES_PER_DEGREE = 111_000;

/**
 * The least of 1, 2 or 5 times a power of ten that is no less than `least`.
 * @param {number} least
 */
export function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((step) => step * decade >= least) ?? 10);
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} step
 */
function multiplesWithin(low, high, step) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.min(100, Math.floor(high / step) - first + 1) }, (_, i) => (first + i) * step);
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @returns {Caption[]}
 */
export function drawAxes(pen, view) {
  const step = roundStep(MIN_GRID_GAP_PX / view.pixelsPerMetre);
  const [[west, north], [east, south]] = [view.worldAt(0, 0), view.worldAt(view.width, view.height)];
  pen.strokeStyle = theme("ring");
  return [
    ...multiplesWithin(west, east, step).map((x) => {
      strokeLine(pen, view.screenX(x), 0, view.screenX(x), view.height);
      return { text: `x ${formatNumber(x, 6)}`, x: view.screenX(x), y: view.height - 9, colour: "scale" };
    }),
    ...multiplesWithin(south, north, step).map((y) => {
      strokeLine(pen, 0, view.screenY(y), view.width, view.screenY(y));
      return { text: `y ${formatNumber(y, 6)}`, x: view.width - 28, y: view.screenY(y) - 7, colour: "scale" };
    }),
  ];
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {[latitude: number, longitude: number]} origin
 * @returns {Caption[]}
 */
export function drawMeridians(pen, view, origin) {
  const places = [0, 0.5, 1].flatMap((right) => [0, 0.5, 1].map((down) =>
    unproject(origin, ...view.worldAt(right * view.width, down * view.height))));
  // Longitudes run on through the antimeridian. A view that reaches off the Earth shows half of it.
  const { west, south, east, north } = boundsOf(places.flatMap((place, i) =>
    (place ? [origin[1] + ((place[0] - origin[1] + 540) % 360) - 180, place[1]] : [origin[1] + (i % 2 ? 90 : -90), i % 2 ? 80 : -80])));
  const project = projectionFrom(origin);
  const leastDegrees = MIN_GRID_GAP_PX / view.pixelsPerMetre / METRES_PER_DEGREE;

  /** @type {(placeAt: (share: number) => number[]) => number[][]} Gives the points of the screen that it joined. */
  const strokeCurve = (placeAt) => {
    const points = Array.from({ length: GRID_PIECES + 1 }, (_, i) => placeAt(i / GRID_PIECES))
      .map(([longitude, latitude]) => project(longitude, latitude))
      .flatMap(([x, y, seen]) => (seen ? [[view.screenX(x), view.screenY(y)]] : []));
    pen.beginPath();
    for (const [x, y] of points) pen.lineTo(x, y);
    pen.stroke();
    return points;
  };
  /** @type {(points: number[][], axis: number, edge: number) => number} Where a curve meets an edge. */
  const crossing = (points, axis, edge) =>
    points.toSorted((a, b) => Math.abs(a[axis] - edge) - Math.abs(b[axis] - edge))[0]?.[1 - axis] ?? -100;
  /** @param {number} step */
  const decimalsOf = (step) => Math.max(0, -Math.floor(Math.log10(step) + 1e-9));

  pen.strokeStyle = theme("ring");
  const eastStep = roundStep(Math.min(20, (1.3 * leastDegrees) / Math.cos((origin[0] * Math.PI) / 180)));
  const northStep = roundStep(Math.min(20, leastDegrees));
  return [
    ...multiplesWithin(west, east, eastStep).map((longitude) => ({
      text: formatDegrees(((longitude + 540) % 360) - 180, "EW", decimalsOf(eastStep)),
      x: crossing(strokeCurve((share) => [longitude, south + share * (north - south)]), 1, view.height),
      y: view.height - 9,
      colour: "scale",
    })),
    ...multiplesWithin(south, north, northStep).map((latitude) => ({
      text: formatDegrees(latitude, "NS", decimalsOf(northStep)),
      x: view.width - 32,
      y: crossing(strokeCurve((share) => [west + share * (east - west), latitude]), 0, view.width) - 7,
      colour: "scale",
    })),
  ];
}
