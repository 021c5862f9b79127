// What the page is told, live or from a recording. core/formats/scope/picture_json.h writes it.
// Positions are in metres east (x) and north (y), and times in seconds on the scene's clock.

/** @typedef {[applied: number | null, estimate: number | null, sigma: number | null]} Bias */

/**
 * @typedef {object} Sensor
 * @property {string} id
 * @property {string} frame
 * @property {"waiting" | "surveying" | "active" | "silent" | "late"} state
 * @property {boolean} receiver Of ADS-B or AIS, which is at no place of its own.
 * @property {[number, number] | null} position_m
 * @property {[latitude: number, longitude: number] | null} site
 * @property {number | null} max_range_m
 * @property {number | null} scan_period_s
 * @property {number} plots
 * @property {number} plots_late
 * @property {number} plots_dropped
 * @property {number} plots_suppressed
 * @property {number} lag_s
 * @property {number} clock_offset_s
 * @property {Bias} range_bias_m
 * @property {Bias} azimuth_bias_deg
 * @property {Bias} time_bias_s
 */

/**
 * @typedef {object} Status
 * @property {number | null} time_s
 * @property {string | null} motion
 * @property {number} wait_s
 * @property {[latitude: number, longitude: number] | null} origin
 * @property {number} plots_accepted
 * @property {number} plots_late
 * @property {number} plots_rejected
 * @property {number} clock_jumps
 * @property {number} events How many the scene has raised.
 * @property {Sensor[]} sensors
 */

/** @typedef {"tentative" | "confirmed" | "coasting" | "lost" | "deleted"} TrackStatus */
/** @typedef {[innovation: number, sigma: number, index: number, alpha: number, beta: number, gamma: number]} Axis */

/**
 * One track at one time, as it travels.
 * @typedef {[
 *   time: number, id: number, status: TrackStatus, frame: string,
 *   x: number, y: number, vx: number, vy: number,
 *   plot: [x: number, y: number] | null,
 *   height: [z: number, vz: number] | null,
 *   geodetic: [latitude: number, longitude: number, course: number] | null,
 *   callsign: string, modeA: number | null, modeS: number | null,
 *   covariance: [xx: number, xy: number, yy: number],
 *   lineOfSight: number, along: Axis, across: Axis, gateSigmas: number,
 *   existence: number, hits: number, misses: number, deletionReason: string,
 *   plotCount: number, mmsi: number | null,
 *   extent: [length: number, width: number, orientation: number] | null,
 *   targetClass: string, classProbability: number, mergedInto: number | null, labels: string[][],
 * ]} Row
 */

/** @typedef {ReturnType<typeof decodeRow>} Update */

/** @param {Row} row */
export function decodeRow(row) {
  const [
    time, id, status, frame, x, y, vx, vy, plot, height, geodetic, callsign, modeA, modeS,
    covariance, lineOfSight, along, across, gateSigmas, existence, hits, misses, deletionReason,
    plotCount, mmsi, extent, targetClass, classProbability, mergedInto, labels,
  ] = row;
  return {
    time, id, status, frame, x, y, vx, vy, plot, height, geodetic, callsign, modeA, modeS,
    covariance, lineOfSight, along, across, gateSigmas, existence, hits, misses, deletionReason,
    plotCount, mmsi, extent, targetClass, classProbability, mergedInto, labels,
  };
}

/**
 * @typedef {[
 *   time: number, x: number, y: number, frame: string, sensor: string,
 *   fate: string, reason: string, trackId: number | null, number: number | null,
 * ]} PlotRow
 */

/** @typedef {ReturnType<typeof decodePlot>} Plot */

/** @param {PlotRow} row */
export function decodePlot([time, x, y, frame, sensor, fate, reason, trackId, number]) {
  return { time, x, y, frame, sensor, fate, reason, trackId, number };
}

/**
 * @typedef {[
 *   time: number, sequence: number, kind: string, name: string, trackId: number, otherId: number | null,
 *   reason: string, direction: string, position: [x: number, y: number], distance: number | null,
 * ]} EventRow
 */

/** @typedef {ReturnType<typeof decodeEvent>} SceneEvent */

/**
 * @param {EventRow} row
 * @param {number} offset From its time to that of a report's slider.
 */
export function decodeEvent([time, sequence, kind, name, trackId, otherId, reason, direction, position, distance], offset = 0) {
  return { time, offset, sequence, kind, name, trackId, otherId, reason, direction, position, distance };
}
