// The panel that describes the selected track.

/** @import { Units } from "./format.js" */
/** @import { Track } from "./picture.js" */
/** @import { Ellipse } from "./uncertainty.js" */
import { freshPen } from "./canvas.js";
import { drawCharts } from "./charts.js";
import { element, setFacts, setText, typedElement } from "./dom.js";
import { bearingOf, formatBearing, formatDistance, formatIn, formatNumber } from "./format.js";
import { formatTime, mmsiDigits, modeACode, modeSAddress, trackName } from "./format.js";
import { drawScaleBar, writeCaptions } from "./graticule.js";
import { blipOf, drawTracks } from "./traffic.js";
import { drawSelection, errorEllipse, latestGate, uncertaintyBounds } from "./uncertainty.js";
import { Viewport } from "./viewport.js";

/** @param {Ellipse | null} ellipse */
function formatRadii(ellipse) {
  if (!ellipse) return "";
  return `±${formatNumber(Math.max(...ellipse.radii), 2)} × ±${formatNumber(Math.min(...ellipse.radii), 2)} m`;
}

/**
 * @param {number} degrees
 * @param {string} hemispheres The letters for positive and negative.
 */
function formatDegrees(degrees, hemispheres) {
  return `${Math.abs(degrees).toFixed(5)}°${hemispheres[degrees < 0 ? 1 : 0]}`;
}

/**
 * @param {Track} track
 * @param {[number, number]} centre Of the range rings.
 * @param {Units} units
 */
function trackFacts({ latest, history }, centre, units) {
  const { height, geodetic, extent, vx, vy } = latest;
  const east = latest.x - centre[0];
  const north = latest.y - centre[1];
  const course = geodetic ? geodetic[2] : bearingOf(vx, vy);
  return [
    ["Track", `#${latest.id}`],
    ["Deleted as", latest.deletionReason.replaceAll("_", " ")],
    ["Mode A", modeACode(latest)],
    ["Mode S", modeSAddress(latest)],
    ["MMSI", mmsiDigits(latest)],
    ["Class", latest.classProbability > 0 ? `${latest.targetClass}, ${Math.round(100 * latest.classProbability)}%` : ""],
    ["Updated", formatTime(latest.time)],
    ["Bearing, range", `${formatBearing(bearingOf(east, north))} ${formatDistance(Math.hypot(east, north), units)}`],
    ["Position", geodetic ? `${formatDegrees(geodetic[0], "NS")} ${formatDegrees(geodetic[1], "EW")}` : ""],
    ["Course, speed", `${formatBearing(course)} ${formatIn(Math.hypot(vx, vy), units.speed, 1)}`],
    ["Altitude", height ? formatIn(height[0], units.height, Math.abs(height[0]) < 10 ? 1 : 0) : ""],
    ["Climb", height ? formatIn(height[1], units.climb, units.climb.size < 1 ? 0 : 1) : ""],
    ["Length, width", extent ? `${formatNumber(extent[0], 2)} × ${formatNumber(extent[1], 2)} m` : ""],
    ["Plots in look", extent || latest.plotCount > 1 ? String(latest.plotCount) : ""],
    ["95% ellipse", formatRadii(errorEllipse(latest))],
    ["Gate", formatRadii(latestGate(history))],
    ["Hits, misses", `${latest.hits}, ${latest.misses}`],
    ["Existence", latest.existence.toFixed(3)],
  ].filter(([, value]) => value);
}

/**
 * Magnifies the ellipse and the gate, which at most scales hide under the track's symbol.
 * @param {Track} track
 * @param {Units} units
 */
function drawInset(track, units) {
  const canvas = typedElement("inset", HTMLCanvasElement);
  const view = Object.assign(new Viewport(), { width: canvas.clientWidth, height: canvas.clientHeight });
  view.fit(uncertaintyBounds(track), 0.1);
  view.zoom(0.9);
  const pen = freshPen(canvas);
  const blip = blipOf(track, view);
  drawSelection(pen, view, blip);
  drawTracks(pen, view, [blip], 0, false);
  writeCaptions(pen, [drawScaleBar(pen, view, units, 8)]);
}

/**
 * @param {Track} track
 * @param {boolean} onPicture
 * @param {[number, number]} centre Of the range rings.
 * @param {Units} units
 */
export function showPanel(track, onPicture, centre, units) {
  const { status } = track.latest;
  const state = onPicture || status === "lost" || status === "deleted" ? status : "absent";
  setText(element("panel-name"), trackName(track.latest));
  setText(element("panel-status"), state);
  element("panel-status").className = state;
  setFacts(element("panel-facts"), trackFacts(track, centre, units));
  drawInset(track, units);
  drawCharts(track.history);
}
