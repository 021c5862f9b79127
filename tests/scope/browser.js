// Chromium, and what a user can see of the scope in it. The page has no hooks for tests.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

import { radartrack, scratch } from "./programs.js";

const PATIENCE_MS = 120_000;
const FRAME_DELAY_MS = 100;

export function programOnPath(name) {
  const path = process.env.PATH.split(delimiter).map((folder) => join(folder, name)).find(existsSync);
  assert.ok(path, `${name} is not on PATH`);
  return path;
}

/** Starts the browser that CHROMIUM names, or else the `chromium` on PATH. */
export function launchBrowser() {
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? programOnPath("chromium"), args: ["--disable-gpu", "--disable-quic"] });
}

/** The scope draws a change at the next frame. A test that reads the page before then would fail
 * only on a busy machine, so every frame is made late, and such a test fails everywhere. */
function delayFrames(delayMs) {
  window.requestAnimationFrame = (draw) => setTimeout(draw, delayMs);
  window.cancelAnimationFrame = (request) => clearTimeout(request);
}

/** A page whose `complaints` gather its console's output, its errors, and requests to elsewhere. */
export async function openPage(browser, url, { lateFrames = true, ...options } = {}) {
  const page = await browser.newPage({ viewport: { width: 1100, height: 800 }, ...options });
  if (lateFrames) await page.addInitScript(delayFrames, FRAME_DELAY_MS);
  page.setDefaultTimeout(PATIENCE_MS);
  page.complaints = [];
  page.on("console", (message) => page.complaints.push(message.text()));
  page.on("pageerror", (error) => page.complaints.push(error.message));
  page.on("request", (request) => request.url().startsWith(url.split(/[?#]/)[0]) || page.complaints.push(request.url()));
  await page.goto(url);
  return page;
}

/** Opens the report of a `radartrack track`. The test fails unless its console stays clean. */
export async function openReport(t, browser, args, options) {
  const path = scratch("report.html");
  await radartrack("track", ...args, "-o", scratch("tracks.csv"), "--report", path);
  const page = await openPage(browser, pathToFileURL(path).href, options);
  t.after(async () => {
    await page.close();
    assert.deepEqual(page.complaints, []);
  });
  await waitForText(page, "#confirmed", /\d/);
  return page;
}

export async function slideTo(page, fraction) {
  await page.locator("#slider").evaluate((slider, fraction) => {
    slider.value = slider.max * fraction;
    slider.dispatchEvent(new Event("input"));
  }, fraction);
  await nextFrame(page);
}

export function waitForText(page, selector, text) {
  const hasText = typeof text === "string" ? new RegExp(`^${text.replace(/[^\w ]/g, "\\$&")}$`) : text;
  return page.locator(selector, { hasText }).waitFor();
}

export function nextFrame(page) {
  return page.evaluate(() => new Promise(requestAnimationFrame));
}

/** The centres on the page of the solid squares of a colour of the theme, from west to east.
 * A thin line is blended with its background, so it needs some `slack` in each channel. */
export async function findSquares(page, colour = "confirmed", side = 6, slack = 0) {
  await nextFrame(page);
  return page.evaluate(([colour, side, slack]) => {
    const canvas = document.getElementById("scope");
    // Reading the scope's own canvas would make the browser warn of it.
    const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    pen.drawImage(canvas, 0, 0);
    const pixels = new DataView(pen.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
    const wanted = parseInt(getComputedStyle(canvas).getPropertyValue(`--${colour}`).trim().slice(1), 16);
    const channels = [wanted >> 16, (wanted >> 8) & 255, wanted & 255];
    const matches = (x, y) =>
      channels.every((value, i) => Math.abs(pixels.getUint8(4 * (y * canvas.width + x) + i) - value) <= slack);
    const offsets = [...Array(side).keys()];
    const { left, top } = canvas.getBoundingClientRect();
    const found = [];
    for (let x = 0; x < canvas.width - side; x++) {
      for (let y = 0; y < canvas.height - side; y++) {
        if (matches(x, y) && offsets.every((i) => offsets.every((j) => matches(x + i, y + j)))) {
          found.push({ x: left + x + side / 2, y: top + y + side / 2 });
        }
      }
    }
    return found;
  }, [colour, side, slack]);
}

/** The value of a term in the selected track's panel. */
export async function panelFact(page, term) {
  await nextFrame(page);
  return page.locator(`#panel dt:text-is("${term}") + dd`).textContent();
}

export async function searchFor(page, text) {
  await page.fill("#search", text);
  await page.press("#search", "Enter");
  await page.locator("#panel").waitFor();
}
