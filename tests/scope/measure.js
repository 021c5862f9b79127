// Prints the figures of docs/scope.md: the live page's frame time with 5,000 tracks and, given the
// arguments of a `radartrack track`, its report's size and time to open.

import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";

import { launchBrowser, openPage, waitForText } from "./browser.js";
import { radartrack, scratch, startServer } from "./programs.js";

function describe(milliseconds) {
  const sorted = milliseconds.toSorted((a, b) => a - b);
  const at = (fraction) => sorted[Math.floor(fraction * (sorted.length - 1))].toFixed(1);
  return `median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms, of ${sorted.length}`;
}

/** The processor time that all of the browser's processes have used. */
async function processorMs(browser) {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  return 1000 * processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

async function measureReport(browser, args) {
  const path = scratch("report.html");
  await radartrack("track", ...args, "-o", scratch("tracks.csv"), "--report", path);
  const [times, used] = [[], []];
  for (let run = 0; run < 5; run++) {
    const page = await openPage(browser, pathToFileURL(path).href, { lateFrames: false });
    const drawn = await page.waitForFunction(() => document.getElementById("time").textContent && performance.now());
    times.push(await drawn.jsonValue());
    const session = await page.context().newCDPSession(page);
    await session.send("Performance.enable");
    const { metrics } = await session.send("Performance.getMetrics");
    used.push(1000 * metrics.find(({ name }) => name === "ProcessTime").value);
    await page.close();
  }
  console.log(`Report: ${(statSync(path).size / 1e6).toFixed(2)} MB; first picture after ${describe(times)}`);
  console.log(`Processor time of the page's process until then: ${describe(used)}`);
}

/** The intervals between frames while the view is panned, so that each is drawn anew. */
async function timeFrames() {
  const intervals = [];
  let before = await new Promise(requestAnimationFrame);
  for (let frame = 0; frame < 200; frame++) {
    const key = frame % 2 ? "ArrowLeft" : "ArrowRight";
    document.getElementById("scope").dispatchEvent(new KeyboardEvent("keydown", { key }));
    const now = await new Promise(requestAnimationFrame);
    intervals.push(now - before);
    before = now;
  }
  return intervals;
}

async function measureLive(browser) {
  await radartrack("simulate", "load-rotating", "--targets", "5000", "--duration", "120", "--folder", scratch("load"));
  const server = await startServer();
  const page = await openPage(browser, server.url, { lateFrames: false, viewport: { width: 1440, height: 900 } });
  const replay = radartrack("replay", scratch("load/plots.csv"), "--config", scratch("load/scene.toml"), "--server", server.grpc);
  await waitForText(page, "#time", /^00:00:[3-5]/);
  const usedBefore = await processorMs(browser);
  const intervals = await page.evaluate(timeFrames);
  const used = (await processorMs(browser)) - usedBefore;
  console.log(`Live, ${(await page.innerText("footer")).replaceAll("\n", " ")}`);
  console.log(`Interval between frames: ${describe(intervals)}`);
  console.log(`Processor time for a frame: ${(used / intervals.length).toFixed(1)} ms`);
  replay.child.kill();
  await Promise.allSettled([replay, server.stop()]);
}

const browser = await launchBrowser();
await (process.argv.length > 2 ? measureReport(browser, process.argv.slice(2)) : measureLive(browser));
await browser.close();
