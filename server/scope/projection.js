// Latitudes and longitudes in a placed scene's frame, as core/geometry/local_frame.h has it: the
// ground, seen from straight above the origin.

import { RADIANS_PER_DEGREE } from "./format.js";

// WGS 84.
const EQUATORIAL_RADIUS_M = 6_378_137;
const ECCENTRICITY_SQUARED = 0.00669437999014;

/**
 * A place's distance from the Earth's axis, and from the plane of its equator.
 * @param {number} latitude In radians.
 */
function meridianPoint(latitude) {
  const normal = EQUATORIAL_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.sin(latitude) ** 2);
  return [normal * Math.cos(latitude), normal * (1 - ECCENTRICITY_SQUARED) * Math.sin(latitude)];
}

/**
 * A place beyond the horizon is put on the horizon, since it would otherwise show through the Earth.
 * @param {[latitude: number, longitude: number]} origin
 * @returns {(longitude: number, latitude: number) => [x: number, y: number, seen: boolean]}
 */
export function projectionFrom([originLatitude, originLongitude]) {
  const sine = Math.sin(originLatitude * RADIANS_PER_DEGREE);
  const cosine = Math.cos(originLatitude * RADIANS_PER_DEGREE);
  const [originOut, originUp] = meridianPoint(originLatitude * RADIANS_PER_DEGREE);
  return (longitude, latitude) => {
    const [out, up] = meridianPoint(latitude * RADIANS_PER_DEGREE);
    const turn = (longitude - originLongitude) * RADIANS_PER_DEGREE;
    const x = out * Math.sin(turn);
    const y = cosine * (up - originUp) - sine * (out * Math.cos(turn) - originOut);
    const seen = cosine * out * Math.cos(turn) + sine * up > 0;
    const stretch = seen ? 1 : EQUATORIAL_RADIUS_M / (Math.hypot(x, y) || 1);
    return [x * stretch, y * stretch, seen];
  };
}

/**
 * The inverse, by Newton's method. It gives null for a point that is off the Earth's disc.
 * @param {[latitude: number, longitude: number]} origin
 * @param {number} x
 * @param {number} y
 * @returns {[longitude: number, latitude: number] | null}
 */
export function unproject(origin, x, y) {
  const NUDGE = 1e-5;
  const project = projectionFrom(origin);
  let [latitude, longitude] = origin;
  for (let round = 0; round < 12; round++) {
    const [atX, atY] = project(longitude, latitude);
    if (Math.hypot(x - atX, y - atY) < 0.01) return [((longitude + 540) % 360) - 180, latitude];
    const [[eastX, eastY], [northX, northY]] = [project(longitude + NUDGE, latitude), project(longitude, latitude + NUDGE)]
      .map(([toX, toY]) => [(toX - atX) / NUDGE, (toY - atY) / NUDGE]);
    const determinant = eastX * northY - eastY * northX;
    longitude += ((x - atX) * northY - (y - atY) * northX) / determinant;
    latitude += ((y - atY) * eastX - (x - atX) * eastY) / determinant;
  }
  return null;
}
