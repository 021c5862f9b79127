import assert from "node:assert/strict";
import { test } from "node:test";

import { formatTime } from "../../server/scope/format.js";
import { Picture } from "../../server/scope/picture.js";
import { sensorRows } from "../../server/scope/sensors.js";
import { drawExtents } from "../../server/scope/traffic.js";
import { errorEllipse, latestGate } from "../../server/scope/uncertainty.js";

function assertNear(actual, expected) {
  actual.forEach((value, i) => assert.ok(Math.abs(value - expected[i]) < 1e-3, `${actual} is not ${expected}`));
}

test("the ellipse lies along the covariance, at the 95% point of chi-square", () => {
  const { radii, angle } = errorEllipse({ x: 0, y: 0, covariance: [5, 4, 5] });
  assertNear([...radii, angle], [Math.sqrt(5.9915 * 9), Math.sqrt(5.9915), Math.PI / 4]);
});

test("the gate lies around the prediction of the latest plot", () => {
  // Due east of the sensor, "along" is east and "across" is south.
  const hit = { plot: [1000, 0], lineOfSight: 90, along: [30, 10], across: [20, 50], gateSigmas: 4 };
  const { x, y, radii, angle } = latestGate([hit, { plot: null }]);
  assertNear([x, y, ...radii, angle], [970, 20, 40, 200, 0]);
});

test("an extent is drawn to scale, with its length along its orientation", () => {
  Object.assign(globalThis, { document: {}, getComputedStyle: () => ({ getPropertyValue: () => "" }) });
  const calls = [];
  const pen = new Proxy({}, { get: (_, name) => (...args) => calls.push([name, ...args]) });
  const blips = [[100, 20, 90], [1, 1, 0], null].map((extent) => ({ track: { latest: { extent } }, x: 5, y: 6 }));
  drawExtents(pen, { pixelsPerMetre: 2 }, blips);
  assert.deepEqual(calls.slice(1, -1), [["translate", 5, 6], ["rotate", Math.PI / 2], ["strokeRect", -20, -100, 40, 200]]);
});

test("the sensors' table has the columns that say something", () => {
  const none = [null, null, null];
  const sound = { id: "a", state: "active", plots: 1200, lag_s: 0, range_bias_m: none, azimuth_bias_deg: none, time_bias_s: [-0.5, null, null] };
  const faulty = { ...sound, id: "b", lag_s: 3.2, plots_late: 7, range_bias_m: [400, 402, 12], azimuth_bias_deg: [null, -0.01, 0.02] };
  assert.deepEqual(sensorRows([sound, faulty]), [
    ["Sensor", "State", "Plots", "Lag", "Late", "Range bias", "Azimuth bias", "Time bias"],
    ["a", "active", "1,200", "–", "–", "–", "–", "-0.5 s"],
    ["b", "active", "1,200", "3.2 s", "7", "+402 ±12 m", "(-0.01 ±0.02°)", "-0.5 s"],
  ]);
});

test("times are shown by the kind of clock", () => {
  assert.deepEqual([3723.9, 86401, 1e9, -2, null].map((time) => formatTime(time)),
    ["01:02:03", "00:00:01 +1 d", "2001-09-09 01:46:40Z", "-2.0 s", "--:--:--"]);
});

test("a picture's memory is bounded", () => {
  const picture = new Picture();
  for (let time = 0; time < 200; time++) {
    for (let id = 0; id < 5000; id++) picture.apply({ time, id, status: "confirmed" });
    for (let id = 0; id < 5000; id++) picture.addPlot({ time });
  }
  assert.equal(picture.tracks.get(0).history.length, 20);
  assert.ok(picture.plots.length <= 30_000);
});
