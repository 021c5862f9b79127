// The strip along the bottom: the scene's time and health, and the tracks of the frame on show.

/** @import { Sensor } from "./messages.js" */
/** @import { Picture, Track } from "./picture.js" */
import { element, setText } from "./dom.js";
import { formatCount, formatTime, sensorName } from "./format.js";

const NOTABLE_LAG_S = 2;

/** @param {Sensor[]} sensors */
function showSensors(sensors) {
  /** @type {(heading: string, test: (sensor: Sensor) => boolean) => string[]} */
  const named = (heading, test) =>
    (sensors.some(test) ? [`${heading}: ${sensors.filter(test).map(({ id }) => sensorName(id)).join(", ")}`] : []);
  const faults = [...named("SILENT", ({ state }) => state === "silent"), ...named("LATE", ({ state }) => state === "late")];
  const heard = sensors.filter(({ state }) => state !== "waiting").length;
  const health = [`sensors ${heard}/${sensors.length}`, ...named("lagging", (sensor) => sensor.lag_s >= NOTABLE_LAG_S)];
  setText(element("sensors"), (faults.length > 0 ? faults : health).join(" · "));
  element("sensors").classList.toggle("warning", faults.length > 0);
}

/**
 * @param {Picture} picture
 * @param {number | null} time
 * @param {Track[]} tracks
 */
export function showStrip(picture, time, tracks) {
  setText(element("time"), formatTime(time, picture.scanS()));
  /** @type {Record<string, number>} */
  const counts = { confirmed: 0, coasting: 0, tentative: 0 };
  for (const { latest } of tracks) counts[latest.status]++;
  for (const [id, count] of Object.entries(counts)) setText(element(id), formatCount(count));

  const rate = picture.plotRate();
  setText(element("plot-rate"), rate === null ? "–" : rate < 10 ? rate.toFixed(1) : formatCount(Math.round(rate)));
  const losses = { late: picture.status?.plots_late ?? 0, rejected: picture.status?.plots_rejected ?? 0 };
  for (const [id, count] of Object.entries(losses)) {
    setText(element(id), formatCount(count));
    element(id).classList.toggle("warning", count > 0);
  }
  showSensors(picture.status?.sensors ?? []);
}
