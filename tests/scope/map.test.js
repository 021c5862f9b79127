import assert from "node:assert/strict";
import { after, test } from "node:test";

import { placeShapes } from "../../server/scope/map_shapes.js";
import { findSquares, launchBrowser, nextFrame, openPage, openReport, waitForText } from "./browser.js";
import { MARKUP, logFile, radartrack, scratch, startServer } from "./programs.js";

const browser = await launchBrowser();
after(() => browser.close());

function mapFile(name, ...lines) {
  const features = lines.map((coordinates) =>
    ({ type: "Feature", properties: { name: MARKUP }, geometry: { type: "LineString", coordinates } }));
  return scratch(name, JSON.stringify({ type: "FeatureCollection", features }));
}

// An airliner that flies north along 14° E, 200 NM from the origin.
const airway = logFile("airway.csv", "time_s,latitude_deg,longitude_deg", 60, (t) => `${t},${62 + t / 500},14`);
const placed = ["-c", scratch("placed.toml", "[tracker]\nmotion = \"air\"\n[origin]\nlatitude_deg = 59.0\nlongitude_deg = 11.0\n")];
const meridian = mapFile("meridian.geojson", [[14, 58], [14, 64]]);
// Somebody who walks north at 0.8 m/s, along a line on the floor of a 5 m room.
const walk = logFile("walk.csv", "time_s,x_m,y_m", 50, (i) => `${i / 10},1,${0.5 + 0.08 * i}`);
const room = mapFile("room.geojson", [[1, 0], [1, 5]], [[-2.5, 0], [-2.5, 5]]);

const openMapped = (t, ...args) => openReport(t, browser, args);

/** The pixels that the map adds to the picture, and the least distance from one to the track. */
async function mapPixels(page) {
  const [track] = await findSquares(page);
  const key = ({ x, y }) => `${x},${y}`;
  await page.uncheck("#show-map");
  const without = new Set((await findSquares(page, "map", 1, 60)).map(key));
  await page.check("#show-map");
  const added = (await findSquares(page, "map", 1, 60)).filter((pixel) => !without.has(key(pixel)));
  const beside = added.filter(({ y }) => Math.abs(y - track.y) < 60);
  return { count: added.length, offsetPx: Math.min(...beside.map(({ x }) => Math.abs(x - track.x))) };
}

test("a place is projected to where the tracker puts it", async () => {
  const [header, ...rows] = (await radartrack("track", airway, ...placed)).stdout.trim().split("\n");
  const cell = (name) => Number(rows.at(-1).split(",")[header.split(",").indexOf(name)]);
  const [{ parts: [{ points: [x, y] }] }] = placeShapes([["Point", "", [cell("longitude_deg"), cell("latitude_deg")]]], [59, 11]);
  assert.ok(Math.hypot(x - cell("x_m"), y - cell("y_m")) < 0.01);
  assert.deepEqual(placeShapes([["Point", "", [-169, -59]]], [59, 11]), [], "the antipode does not show through");
});

test("a placed scene's map is in degrees, and its names stay text", async (t) => {
  const page = await openMapped(t, airway, ...placed, "--smooth", "--map", meridian);
  const { count, offsetPx } = await mapPixels(page);
  assert.ok(count > 300 && offsetPx < 3, `${count} pixels, ${offsetPx} from the track`);
  assert.equal(await page.locator("#injected").count(), 0);
  assert.equal(await page.textContent("#map-note"), "");
  assert.equal(await page.textContent("#units"), "NM · ft · kt");
});

test("a room fills the screen, in metres and at its own pace", async (t) => {
  const page = await openMapped(t, walk, "--motion", "road", "--map", room);
  const { count, offsetPx } = await mapPixels(page);
  assert.ok(count > 600 && offsetPx < 3, `${count} pixels, ${offsetPx} from the track`);
  assert.equal(await page.textContent("#units"), "km · m · m/s");
  assert.equal(await page.inputValue("#speed"), "1");
});

test("a map in degrees under a flat scene is explained", async (t) => {
  const flat = logFile("flat.csv", "time_s,x_m,y_m", 60, (t) => `${t},${200 * t},90000`);
  const page = await openMapped(t, flat, "--map", meridian);
  await nextFrame(page);
  assert.match(await page.textContent("#map-note"), /read in metres.*latitude and longitude/);
});

test("the server sends its map with the picture", async (t) => {
  const server = await startServer({ flags: ["--map", meridian] });
  t.after(server.stop);
  assert.ok(!(await (await fetch(server.url)).text()).includes("injected"), "the page holds no data");
  const page = await openPage(browser, server.url);
  t.after(() => page.close());
  await radartrack("replay", airway, ...placed, "--server", server.grpc, "--speed", "max");
  await waitForText(page, "#time", "00:00:59");
  await waitForText(page, "#confirmed", "1");
  await page.click("#fit");
  assert.ok((await mapPixels(page)).offsetPx < 3);
});

test("a wrong map stops either program, and is never overwritten", async () => {
  const wrong = scratch("wrong.geojson", "<kml>");
  await assert.rejects(startServer({ flags: ["--map", wrong] }), /wrong\.geojson: it is not GeoJSON/);
  await assert.rejects(radartrack("track", walk, "--map", wrong, "--report", scratch("no.html")), /not GeoJSON/);
  await assert.rejects(radartrack("track", walk, "--map", room), { code: 2 });
  const named = mapFile("room.html", [[1, 0], [1, 5]]);
  await assert.rejects(radartrack("track", walk, "--map", named, "--report", named), { code: 2 });
});
