import assert from "node:assert/strict";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { findSquares, launchBrowser, openReport, panelFact, searchFor, slideTo, waitForText } from "./browser.js";
import { MARKUP, northbound, plotFile, radartrack, sceneFlags, scratch } from "./programs.js";

const browser = await launchBrowser();
after(() => browser.close());

const TRAFFIC = northbound([{ x: -9000, callsign: "WEST1" }, { x: 0, callsign: MARKUP }, { x: 9000, until: 50 }], 90);
const log = plotFile("<i>three.csv", TRAFFIC);

test("a report changes nothing in the tracks that are written", async () => {
  for (const flags of [[], ["--tentative"]]) {
    const plain = await radartrack("track", log, ...flags);
    const reported = await radartrack("track", log, ...flags, "--report", scratch("same.html"));
    assert.equal(reported.stdout, plain.stdout);
  }
});

test("a report overwrites neither the log nor the tracks, and a failed run leaves none", async () => {
  await assert.rejects(radartrack("track", log, "--report", log));
  assert.ok(readFileSync(log, "utf8").endsWith(TRAFFIC));
  await assert.rejects(radartrack("track", log, "-o", scratch("both"), "--report", scratch("both")));
  await assert.rejects(radartrack("track", log, "--report", "-"));
  await assert.rejects(radartrack("track", scratch("absent.csv"), "--report", scratch("none.html")));
  assert.ok(!existsSync(scratch("none.html")));
});

test("the slider and the play button move the picture", async (t) => {
  const page = await openReport(t, browser, [log, ...sceneFlags()]);
  await slideTo(page, 0.2);
  const early = await findSquares(page);
  assert.equal(early.length, 3);
  await slideTo(page, 0.4);
  const later = await findSquares(page);
  later.forEach(({ y }, i) => assert.ok(y < early[i].y - 10, "it has moved north"));
  await slideTo(page, 0.2);
  assert.deepEqual(await findSquares(page), early);

  await page.selectOption("#speed", "60");
  await page.click("#play");
  await waitForText(page, "#time", "00:01:29");
  await waitForText(page, "#play", "Play");
  assert.equal((await findSquares(page)).length, 2);
  assert.equal(await page.textContent("#plot-rate"), "2.0");
});

test("a click selects a track, in either units, with its ellipse and gate", async (t) => {
  const page = await openReport(t, browser, [log, ...sceneFlags()]);
  const [west] = await findSquares(page);
  assert.deepEqual(await findSquares(page, "gate", 1, 30), []);
  await page.mouse.click(west.x, west.y);
  await waitForText(page, "#panel-name", "WEST1");
  assert.match(await panelFact(page, "Course, speed"), /^000° 29[12](\.\d)? kt$/);
  await page.click("#units");
  assert.match(await panelFact(page, "Course, speed"), /^000° (149|150)(\.\d)? m\/s$/);
  assert.match(await panelFact(page, "Gate"), /^±\d+ × ±\d+ m$/);
  await page.click("#panel-follow");
  assert.ok((await findSquares(page, "gate", 1, 30)).length > 20);
  await page.keyboard.press("Escape");
  await page.locator("#panel").waitFor({ state: "hidden" });
});

test("the view pans, zooms and fits", async (t) => {
  const page = await openReport(t, browser, [log, ...sceneFlags()]);
  const fitted = await findSquares(page);
  await page.mouse.move(500, 500);
  await page.mouse.down();
  await page.mouse.move(540, 530);
  await page.mouse.up();
  assert.deepEqual(await findSquares(page), fitted.map(({ x, y }) => ({ x: x + 40, y: y + 30 })));
  await page.click("#zoom-out");
  const small = await findSquares(page);
  assert.ok(Math.abs(small[2].x - small[0].x - (fitted[2].x - fitted[0].x) / 1.5) < 2);
  await page.click("#fit");
  assert.deepEqual(await findSquares(page), fitted);
});

test("names stay text, and fit a phone", async (t) => {
  const page = await openReport(t, browser, [log, ...sceneFlags()], { viewport: { width: 360, height: 700 } });
  await searchFor(page, "injected");
  await waitForText(page, "#panel-name", MARKUP);
  await page.click("#show-summary");
  assert.match(await page.innerText("#summary"), /<i>three\.csv[^]*230 accepted/);
  assert.equal(await page.locator("#injected, #summary i").count(), 0);
  assert.equal(await page.evaluate(() => document.body.scrollWidth), 360);
});

test("the sensors' table shows a bias that the scene states", async (t) => {
  const scene = scratch("biased.toml", `${readFileSync(sceneFlags()[1], "utf8")}range_bias_m = 120\n`);
  const page = await openReport(t, browser, [log, "--config", scene]);
  await page.click("#sensors");
  await waitForText(page, "#sensor-table", /Range bias.*mainactive.*1 s\+120 m/);
});

test("unplaced radars are never overlaid", async (t) => {
  const rows = northbound([{ x: 0, sensor: "a" }, { x: 5000, sensor: "b" }, { x: -5000, sensor: "b" }], 30);
  const page = await openReport(t, browser, [plotFile("unplaced.csv", rows), ...sceneFlags(["a", "b"], false)]);
  assert.equal((await findSquares(page)).length, 1);
  await page.selectOption("#frame", "b");
  assert.equal((await findSquares(page)).length, 2);
});

test("a log whose clock jumps back is played one pass after the other", async (t) => {
  const rows = northbound([{ x: 0 }], 600) + northbound([{ x: 5000 }, { x: -5000 }], 600);
  const page = await openReport(t, browser, [plotFile("looped.csv", rows), ...sceneFlags()]);
  for (const [fraction, tracks] of [[0.275, "1"], [0.775, "2"]]) {
    await slideTo(page, fraction);
    assert.match(await page.textContent("#time"), /^00:05:/);
    assert.equal(await page.textContent("#confirmed"), tracks);
  }
});

test("a crowd is drawn without trails, and says so, until the user zooms in", async (t) => {
  await radartrack("simulate", "load-staring", "--targets", "1500", "--duration", "8", "--folder", scratch("crowd"));
  const page = await openReport(t, browser, [scratch("crowd/plots.csv"), "--config", scratch("crowd/scene.toml")]);
  await slideTo(page, 1);
  assert.ok(await page.isVisible("#crowded"));
  for (let step = 0; step < 4; step++) await page.keyboard.press("+");
  await page.locator("#crowded").waitFor({ state: "hidden" });
});

test("a long log is thinned, and the page says so", async (t) => {
  const targets = Array.from({ length: 200 }, (_, i) => ({ x: 3000 * (i - 100) }));
  const page = await openReport(t, browser, [plotFile("long.csv", northbound(targets, 800)), ...sceneFlags()]);
  assert.match(await page.innerText("#banner"), /thinned.*one update of a track in each/);
  assert.ok(statSync(scratch("report.html")).size < 10e6);
});

test("the Barcelona hour fits in 10 MB whole", { skip: !process.env.RADARTRACK_DATA }, async (t) => {
  const page = await openReport(t, browser, [join(process.env.RADARTRACK_DATA, "recordings/barcelona/barcelona.ast")]);
  assert.ok(statSync(scratch("report.html")).size < 10e6);
  assert.ok(await page.isHidden("#banner"));
});
