// What places are stated against: a radar, the Earth, or the axes of a room.

/** @import { Units } from "./format.js" */
/** @import { Picture } from "./picture.js" */
import { bearingOf, formatBearing, formatDegrees, formatDistance, formatNumber } from "./format.js";
import { unproject } from "./projection.js";

/**
 * @typedef {{ kind: "radar", centre: [number, number] }
 *   | { kind: "earth", origin: [latitude: number, longitude: number] }
 *   | { kind: "axes" }} Reference
 */

/**
 * @param {Picture} picture
 * @param {string} frame
 * @returns {Reference}
 */
export function referenceOf(picture, frame) {
  if (picture.motion === "people") return { kind: "axes" };
  const centre = picture.sensorsIn(frame).find((sensor) => sensor.position_m)?.position_m;
  if (centre) return { kind: "radar", centre };
  const origin = picture.originOf(frame);
  return origin ? { kind: "earth", origin } : { kind: "axes" };
}

/**
 * @param {Reference} reference
 * @param {number} x
 * @param {number} y
 * @param {Units} units
 */
export function formatPlace(reference, x, y, units) {
  if (reference.kind === "axes") return `x ${formatNumber(Number(x.toFixed(2)))} m, y ${formatNumber(Number(y.toFixed(2)))} m`;
  if (reference.kind === "earth") {
    const place = unproject(reference.origin, x, y);
    return place ? `${formatDegrees(place[1], "NS")} ${formatDegrees(place[0], "EW")}` : "";
  }
  const [east, north] = [x - reference.centre[0], y - reference.centre[1]];
  return `${formatBearing(bearingOf(east, north))} ${formatDistance(Math.hypot(east, north), units)}`;
}
