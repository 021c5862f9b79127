import assert from "node:assert/strict";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launch } from "puppeteer-core";

import { programOnPath } from "./browser.js";
import { northbound, plotFile, radartrack, scratch, startServer, watchedSceneFlags } from "./programs.js";

// Playwright drives only its own patched Firefox, and Puppeteer drives Debian's.
const browser = await launch({ browser: "firefox", executablePath: programOnPath("firefox-esr") });
after(() => browser.close());

const log = plotFile("two.csv", northbound([{ x: -9000, callsign: "WEST1" }, { x: 9000 }], 90));

async function open(t, url) {
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  t.after(() => assert.deepEqual(errors, []));
  await page.goto(url);
  const shows = (id, text) => page.waitForFunction((id, text) => document.getElementById(id).textContent.includes(text), { timeout: 120_000 }, id, text);
  return { page, shows };
}

test("a report is searched, stepped and played in Firefox", async (t) => {
  await radartrack("track", log, ...watchedSceneFlags(), "--report", scratch("report.html"));
  const { page, shows } = await open(t, `${pathToFileURL(scratch("report.html"))}#find=WEST1`);
  await shows("panel-name", "WEST1");
  await page.type("#time-field", "00:00:20\n");
  await page.keyboard.press("ArrowRight");
  await shows("time", "00:00:21");
  await page.click("#list-events");
  await shows("event-table", "crossed");
  await page.keyboard.press(" ");
  await shows("time", "00:01:29");
  assert.equal(await page.$eval("#drawer", ({ hidden }) => hidden), false, "Space pressed no button");
});

test("the live page shows tracks and their past in Firefox", async (t) => {
  const server = await startServer();
  t.after(server.stop);
  await radartrack("replay", log, "--server", server.grpc, "--speed", "max");
  const { shows } = await open(t, `${server.url}#find=WEST1`);
  await shows("confirmed", "2");
  await shows("chart-span", "plots in");
});
