// The panel that describes the selected track.

/** @import { Units } from "./format.js" */
/** @import { Axis } from "./messages.js" */
/** @import { Picture, Track } from "./picture.js" */
/** @import { Reference } from "./reference.js" */
/** @import { Life } from "./run.js" */
/** @import { Ellipse } from "./uncertainty.js" */
import { freshPen } from "./canvas.js";
import { drawCharts, drawProfiles } from "./charts.js";
import { element, setFacts, setText, typedElement } from "./dom.js";
import { bearingOf, formatBearing, formatDegrees, formatDistance, formatDuration, formatIn, formatName } from "./format.js";
import { formatNumber, formatTime, mmsiDigits, modeACode, modeSAddress, trackName } from "./format.js";
import { drawScaleBar, writeCaptions } from "./graticule.js";
import { formatPlace } from "./reference.js";
import { blipOf, drawTracks } from "./traffic.js";
import { drawSelection, errorEllipse, latestGate, uncertaintyBounds } from "./uncertainty.js";
import { Viewport } from "./viewport.js";

/** @param {Ellipse | null} ellipse */
function formatRadii(ellipse) {
  if (!ellipse) return "";
  return `±${formatNumber(Math.max(...ellipse.radii), 2)} × ±${formatNumber(Math.min(...ellipse.radii), 2)} m`;
}

/** @param {Axis | undefined} axis */
function formatGains(axis) {
  return axis ? axis.slice(3).map((gain) => formatNumber(gain)).join(", ") : "";
}

/**
 * @param {Track} track
 * @param {Reference} reference
 * @param {Units} units
 * @param {number} scanS
 */
function trackFacts({ latest, history }, reference, units, scanS) {
  const { height, geodetic, extent, vx, vy } = latest;
  const course = geodetic ? geodetic[2] : bearingOf(vx, vy);
  const hit = history.findLast(({ plot, along }) => plot && along[1] > 0) ?? (latest.along[3] > 0 ? latest : undefined);
  return [
    ["Track", `#${latest.id}`],
    ["Deleted as", formatName(latest.deletionReason)],
    ["Mode A", modeACode(latest)],
    ["Mode S", modeSAddress(latest)],
    ["MMSI", mmsiDigits(latest)],
    ["Class", latest.classProbability > 0 ? `${latest.targetClass}, ${Math.round(100 * latest.classProbability)}%` : ""],
    ["Updated", formatTime(latest.time, scanS)],
    [reference.kind === "radar" ? "Bearing, range" : "Place", reference.kind === "earth" ? "" : formatPlace(reference, latest.x, latest.y, units)],
    ["Position", geodetic ? `${formatDegrees(geodetic[0], "NS")} ${formatDegrees(geodetic[1], "EW")}` : ""],
    ["Course, speed", `${formatBearing(course)} ${formatIn(Math.hypot(vx, vy), units.speed, 1)}`],
    ["Altitude", height ? formatIn(height[0], units.height, Math.abs(height[0]) < 10 ? 1 : 0) : ""],
    ["Climb", height ? formatIn(height[1], units.climb, units.climb.size < 1 ? 0 : 1) : ""],
    ["Length, width", extent ? `${formatNumber(extent[0], 2)} × ${formatNumber(extent[1], 2)} m` : ""],
    ["Plots in look", extent || latest.plotCount > 1 ? String(latest.plotCount) : ""],
    ["95% ellipse", formatRadii(errorEllipse(latest))],
    ["Gate", formatRadii(latestGate(history))],
    ["α, β, γ along", formatGains(hit?.along)],
    ["α, β, γ across", formatGains(hit?.across)],
    ["Tracking index", hit ? `${formatNumber(hit.along[2])}, ${formatNumber(hit.across[2])}` : ""],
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
 * @param {Life} life
 * @param {Units} units
 * @param {number} scanS
 */
function lifeFacts({ first, last, lengthM, ending }, units, scanS) {
  return [
    ["From", formatTime(first.value.time, scanS)],
    ["To", formatTime(last.value.time, scanS)],
    ["Path", `${formatDistance(lengthM, units)} in ${formatDuration(last.due - first.due)}`],
    ["End", ending],
  ];
}

/**
 * A recorded track that has not begun at the slider's time shows nothing but its id.
 * @param {Picture} picture
 * @param {Reference} reference
 * @param {Units} units
 */
export function showPanel(picture, reference, units) {
  const { selected: track, selectedId } = picture;
  const status = track?.latest.status ?? "not begun";
  const present = !track || picture.tracks.get(track.latest.id) === track || status === "lost" || status === "deleted";
  setText(element("panel-name"), track ? trackName(track.latest) : `#${selectedId}`);
  setText(element("panel-status"), present ? status : "absent");
  element("panel-status").className = present ? status : "";
  element("panel-body").hidden = !track;
  setFacts(element("panel-facts"), track ? trackFacts(track, reference, units, picture.scanS()) : []);
  const life = track && picture.run?.lives.get(track.latest.id);
  element("life").hidden = !life;
  setFacts(element("life-facts"), life ? lifeFacts(life, units, picture.scanS()) : []);
  if (!track) return;
  element("panel-labels").hidden = track.latest.labels.length === 0;
  setFacts(element("panel-labels"), track.latest.labels);
  drawProfiles(life?.shown.map(({ value }) => value) ?? track.history, track.latest.time, units);
  drawInset(track, units);
  drawCharts(track.history);
}
