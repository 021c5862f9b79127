// What a reader of a report does to study a run.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import { findSquares, launchBrowser, nextFrame, openReport, panelFact, searchFor, slideTo, waitForText } from "./browser.js";
import { MARKUP, logFile, northbound, plotFile, radartrack, sceneFlags, scratch, watchedSceneFlags } from "./programs.js";

const browser = await launchBrowser();
after(() => browser.close());

// EARLY1 has gone, and LATE1 has not come, in the middle of the run.
const flights = plotFile("flights.csv", northbound([
  { x: -9000, callsign: "EARLY1", until: 100 }, { x: 0, callsign: "LONG1" }, { x: 9000, callsign: "LATE1", from: 500 },
], 600));
const open = (t, args = [flights, ...sceneFlags()], options = {}) => openReport(t, browser, args, options);
const walk = logFile("walk.csv", "time_s,x_m,y_m", 200, (i) => `${i / 20},1,${0.5 + 0.04 * i}`);

test("the whole run is searched, and a match gives its span and moves the slider", async (t) => {
  const page = await open(t);
  await page.fill("#search", "early");
  await waitForText(page, "#matches button", /EARLY1\s+#1\s+00:00:0\d–00:01:4\d/);
  await page.click("#matches button");
  await waitForText(page, "#panel-status", "confirmed");
  assert.match(await page.textContent("#time"), /^00:00:5/);
  await page.goto(`${page.url().split("#")[0]}#find=late1`);
  await waitForText(page, "#panel-name", "LATE1");
  await waitForText(page, "#panel-status", "confirmed");
});

test("a selected track has its whole path, its profiles and its ending", async (t) => {
  const climb = logFile("climb.csv", "time_s,x_m,y_m,altitude_m", 700, (i) => (i < 600 ? `${i},0,${20_000 + 150 * i},${1000 + 10 * i}` : `${i},9000,${150 * i},`));
  const page = await open(t, [climb, ...sceneFlags()]);
  await searchFor(page, "#1");
  assert.match(await panelFact(page, "Path"), /^4\d(\.\d)? NM in 10 min$/);
  assert.match(await panelFact(page, "End"), /lost|timed out/);
  assert.ok(await page.isVisible("#chart-altitude") && await page.isVisible("#chart-speed"));
  await slideTo(page, 0.85);
  for (let step = 0; step < 6; step++) await page.click("#zoom-out");
  const [track] = await findSquares(page);
  const perKm = (await page.locator("#scope").boundingBox()).height / 1e6;
  const path = (await findSquares(page, "quiet", 1, 70)).filter(({ x, y }) => Math.abs(x - track.x) < 2 && y > track.y + perKm);
  assert.ok(path.length > 100, `${path.length} pixels of path`);
});

test("the tracks are listed and sorted, and all their paths are saved as a picture", async (t) => {
  const page = await open(t);
  await page.click("#list-tracks");
  const names = () => page.locator("#track-table td:nth-child(2)").allTextContents();
  await waitForText(page, "#track-table", /LATE1/);
  assert.deepEqual(await names(), ["EARLY1", "LONG1", "LATE1"]);
  await page.click("#track-table th:has-text('Lasts')");
  await page.click("#track-table th:has-text('Lasts')");
  assert.equal((await names())[0], "LONG1");
  await page.click("#track-table td:text('LATE1')");
  await waitForText(page, "#panel-name", "LATE1");

  const saved = async () => {
    await nextFrame(page);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
    return readFileSync(await download.path());
  };
  const plain = await saved();
  await page.check("#show-paths");
  const overview = await saved();
  assert.equal(overview.toString("latin1", 1, 4), "PNG");
  assert.ok(!overview.equals(plain));
});

test("the points of a cloud are drawn by their fates, and each says why", async (t) => {
  await radartrack("simulate", "people", "--duration", "20", "-o", scratch("people.csv"));
  const page = await open(t, [scratch("people.csv")]);
  await waitForText(page, "#fate-key", /reflection.*tracked/);
  assert.ok((await findSquares(page, "plot", 2, 60)).length > 60);
  await page.check("#show-paths");
  const ghosts = await findSquares(page, "ghost", 2);
  const { x, y } = ghosts[ghosts.length >> 2];
  await page.mouse.click(x, y);
  await waitForText(page, "#plot-facts", /Fatereflection.*taken to be a reflection/);
});

test("a log that gave no track says so, and shows its plots", async (t) => {
  const page = await open(t, [logFile("six.csv", "time_s,x_m,y_m", 6, (i) => `${4 * i},${(i % 2 ? 1 : -1) * 9000 * (i + 1)},${7000 * (i % 3)}`)]);
  await waitForText(page, "#banner", /No track was confirmed.*--motion/);
  assert.equal((await findSquares(page, "tentative", 4)).length, 6);
  assert.doesNotMatch(await page.textContent("#summary"), /NIS/);
});

test("the panel shows nothing from after the slider", async (t) => {
  const page = await open(t);
  await searchFor(page, "LATE1");
  await slideTo(page, 0.1);
  await waitForText(page, "#panel-status", "not begun");
  assert.doesNotMatch(await page.innerText("#panel"), /LATE1|kt/);
  await slideTo(page, 0.9);
  assert.match(await panelFact(page, "Updated"), /^00:08:59$/);
});

test("a fast log is stepped by scans, on a clock that suits, and a reload keeps the place", async (t) => {
  const page = await open(t, [walk, "--motion", "people"]);
  await page.fill("#time-field", "00:00:03.5");
  await page.press("#time-field", "Enter");
  await waitForText(page, "#time", "00:00:03.50");
  await page.press("#slider", "ArrowRight");
  await waitForText(page, "#time", "00:00:03.55");
  await searchFor(page, "#1");
  await page.keyboard.press("ArrowLeft");
  await nextFrame(page);
  const time = await page.textContent("#time");
  assert.match(await panelFact(page, "Place"), /^x 1 m, y \d(\.\d+)? m$/);
  await page.waitForURL(new RegExp(`t=${time.slice(7)}\\d&track=1`));
  await page.reload();
  await waitForText(page, "#time", time);
  await waitForText(page, "#panel-name", "#1");
  await page.click("#units");
  await page.keyboard.press(" ");
  await waitForText(page, "#play", "Pause");
  await nextFrame(page);
  assert.equal(await page.textContent("#units"), "NM · ft · kt", "Space pressed no button");
});

test("zones are drawn, and a click on an event goes to it", async (t) => {
  const page = await open(t, [flights, ...watchedSceneFlags()]);
  assert.ok((await findSquares(page, "zone", 1, 20)).length > 100);
  await page.keyboard.press("e");
  await page.locator("#event-table tr", { hasText: "EARLY1" }).filter({ hasText: "crossed" }).click();
  await waitForText(page, "#panel-name", "EARLY1");
  assert.match(await page.textContent("#time"), /^00:00:3[4-6]$/);
  assert.ok((await page.textContent("#event-table")).includes(MARKUP));
});

test("a scene of reports alone has no sensor on it, and gives latitude and longitude", async (t) => {
  await radartrack("simulate", "adsb", "--duration", "60", "-o", scratch("adsb.csv"));
  const page = await open(t, [scratch("adsb.csv")]);
  await page.mouse.move(500, 400);
  await waitForText(page, "#cursor", /^5\d\.\d+°N \d\.\d+°E$/);
  await searchFor(page, "#1");
  assert.doesNotMatch(await page.innerText("#panel"), /Bearing/);
});

test("keys work after a search and after a menu", async (t) => {
  const page = await open(t);
  await page.fill("#search", "nobody");
  await page.keyboard.press("Escape");
  await page.keyboard.press("u");
  await waitForText(page, "#units", "km · m · m/s");
  await page.focus("#speed");
  await page.selectOption("#speed", "60");
  await page.keyboard.press("u");
  await waitForText(page, "#units", "NM · ft · kt");
});

test("a phone held sideways keeps a usable plan, and controls for a finger", async (t) => {
  const page = await open(t, undefined, { viewport: { width: 700, height: 360 }, hasTouch: true, isMobile: true });
  await searchFor(page, "LONG1");
  const plan = await page.locator("#scope").boundingBox();
  assert.ok(plan.width >= 400 && plan.height >= 200, JSON.stringify(plan));
  for (const control of await page.locator("button:visible, select:visible, #slider").all()) {
    const { width, height } = await control.boundingBox();
    assert.ok(Math.min(width, height) >= 44, await control.getAttribute("id"));
  }
});

test("the command warns of a map that cannot be placed", async () => {
  const coast = scratch("coast.geojson", '{"type": "LineString", "coordinates": [[2, 41], [3, 42]]}');
  const { stderr } = await radartrack("track", flights, "--report", scratch("misfit.html"), "--map", coast);
  assert.match(stderr, /warning: the map was read in metres/);
});
