/** @import { Update } from "./messages.js" */

/** @typedef {{ symbol: string, size: number }} Unit Its size is in metres, or metres a second. */
/** @typedef {{ name: string, far: Unit, height: Unit, speed: Unit, climb: Unit }} Units */

export const RADIANS_PER_DEGREE = Math.PI / 180;
export const DAY_S = 86_400;

/** @type {Unit} */
export const METRE = { symbol: "m", size: 1 };

/** @type {Units} */
export const METRIC = {
  name: "km · m · m/s",
  far: { symbol: "km", size: 1000 },
  height: METRE,
  speed: { symbol: "m/s", size: 1 },
  climb: { symbol: "m/s", size: 1 },
};

/** @type {Units} */
export const NAUTICAL = {
  name: "NM · ft · kt",
  far: { symbol: "NM", size: 1852 },
  height: { symbol: "ft", size: 0.3048 },
  speed: { symbol: "kt", size: 1852 / 3600 },
  climb: { symbol: "ft/min", size: 0.3048 / 60 },
};

/**
 * @param {number} value
 * @param {number} digits Significant ones. Those before the point are all kept.
 */
export function formatNumber(value, digits = 3) {
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** @param {number} count */
export function formatCount(count) {
  return count.toLocaleString("en");
}

/**
 * @param {number} value In metres, or metres a second.
 * @param {Unit} unit
 * @param {number} decimals
 */
export function formatIn(value, unit, decimals = 0) {
  return `${Number((value / unit.size).toFixed(decimals))} ${unit.symbol}`;
}

/**
 * Short distances are in metres in either system, as on a chart.
 * @param {number} metres
 * @param {Units} units
 */
export function distanceUnit(metres, units) {
  return metres < 400 ? METRE : units.far;
}

/**
 * @param {number} metres
 * @param {Units} units
 */
export function formatDistance(metres, units) {
  const unit = distanceUnit(metres, units);
  return `${formatNumber(metres / unit.size)} ${unit.symbol}`;
}

/** @param {number} degrees */
export function formatBearing(degrees) {
  return `${String((Math.round(degrees) + 360) % 360).padStart(3, "0")}°`;
}

/**
 * @param {number} east
 * @param {number} north
 */
export function bearingOf(east, north) {
  return Math.atan2(east, north) / RADIANS_PER_DEGREE;
}

/**
 * A scene's clock has no stated epoch. Times of over three years are taken for Unix times.
 * @param {number | null} seconds
 * @param {number} scanS The time has enough decimals to tell two such scans apart.
 */
export function formatTime(seconds, scanS = 1) {
  if (seconds === null) return "--:--:--";
  const decimals = scanS >= 0.9 ? 0 : scanS >= 0.02 ? 2 : 3;
  const date = new Date(Math.round(seconds * 1000));
  if (seconds < 0 || Number.isNaN(date.getTime())) return `${seconds.toFixed(decimals || 1)} s`;
  const [day, whole, fraction] = date.toISOString().split(/[T.]/);
  const clock = decimals > 0 ? `${whole}.${fraction.slice(0, decimals)}` : whole;
  if (seconds > 1e8) return `${day} ${clock}Z`;
  return seconds < DAY_S ? clock : `${clock} +${Math.floor(seconds / DAY_S)} d`;
}

/**
 * Reads what formatTime writes, with or without its seconds, or else a number of seconds.
 * @param {string} text
 * @returns {{ seconds: number, anyDay: boolean } | null}
 */
export function parseTime(text) {
  const match = /^(?:(\d{4}-\d\d-\d\d)[ T])?(\d\d?):(\d\d)(?::(\d\d(?:\.\d*)?))?Z?(?: \+(\d+) d)?$/.exec(text.trim());
  if (!match) return /^-?\d+(\.\d*)?( ?s)?$/.test(text.trim()) ? { seconds: parseFloat(text), anyDay: false } : null;
  const [, date, hours, minutes, seconds = 0, days] = match;
  const midnight = date ? Date.parse(date) / 1000 : Number(days ?? 0) * DAY_S;
  return { seconds: midnight + 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds), anyDay: !date && !days };
}

/** @param {number} seconds */
export function formatDuration(seconds) {
  if (seconds < 100) return `${formatNumber(seconds, 2)} s`;
  return seconds < 6000 ? `${formatNumber(seconds / 60, 2)} min` : `${formatNumber(seconds / 3600, 2)} h`;
}

/**
 * @param {number} degrees
 * @param {string} hemispheres The letters for positive and negative.
 * @param {number} decimals
 */
export function formatDegrees(degrees, hemispheres, decimals = 5) {
  return `${Math.abs(degrees).toFixed(decimals)}°${hemispheres[degrees < 0 ? 1 : 0]}`;
}

/** @param {string} name As files have it, such as "timed_out". */
export function formatName(name) {
  return name.replaceAll("_", " ");
}

/** @param {Update} update */
export function trackName(update) {
  return update.callsign || mmsiDigits(update) || `#${update.id}`;
}

/** @param {Update} update */
export function modeACode(update) {
  return update.modeA?.toString(8).padStart(4, "0") ?? "";
}

/** @param {Update} update */
export function modeSAddress(update) {
  return update.modeS?.toString(16).toUpperCase().padStart(6, "0") ?? "";
}

/** @param {Update} update */
export function mmsiDigits(update) {
  return update.mmsi?.toString().padStart(9, "0") ?? "";
}

/** @param {string} id */
export function sensorName(id) {
  return id || "sensor";
}
