import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { get } from "node:https";
import { after, test } from "node:test";

import { findSquares, launchBrowser, openPage, panelFact, searchFor, waitForText } from "./browser.js";
import { MARKUP, northbound, plotFile, radartrack, sceneFlags, scratch, shell, startServer, watchedSceneFlags } from "./programs.js";

const browser = await launchBrowser();
after(() => browser.close());

const log = plotFile("two.csv", northbound([{ x: -9000, callsign: "WEST1" }, { x: 9000, callsign: MARKUP }], 60));

async function openLive(t, serverOptions) {
  const server = await startServer(serverOptions);
  t.after(server.stop);
  const page = await openPage(browser, server.url);
  t.after(() => page.close());
  return { server, page };
}

function replay(server, ...args) {
  return radartrack("replay", ...args, "--server", server.grpc, "--speed", "max");
}

test("an empty scene says how to feed it, and then shows its tracks on its own clock", async (t) => {
  const { server, page } = await openLive(t);
  await waitForText(page, "#empty", /radartrack simulate/);
  await replay(server, log, ...sceneFlags());
  await waitForText(page, "#time", "00:00:59");
  await waitForText(page, "#confirmed", "2");
  assert.ok(await page.isHidden("#empty"));

  const [west] = await findSquares(page);
  await page.mouse.click(west.x, west.y);
  await waitForText(page, "#panel-name", "WEST1");
  await searchFor(page, "injected");
  await waitForText(page, "#panel-name", MARKUP);
  assert.equal(await page.locator("#injected").count(), 0);
  assert.deepEqual(page.complaints, []);
});

test("another scene can be chosen, and its silent sensor and rejected plots are shown", async (t) => {
  const { server, page } = await openLive(t);
  const rows = northbound([{ x: 0, sensor: "a" }, { x: 0, sensor: "b", until: 10 }, { x: 0, sensor: "c", until: 3 }], 90);
  await replay(server, plotFile("silent.csv", rows), ...sceneFlags(["a", "b"]), "--scene", "north");
  await page.selectOption("#scene", "north");
  await waitForText(page, "#sensors", "SILENT: b");
  await waitForText(page, "#rejected", "3");
  await page.selectOption("#scene", "default");
  await page.locator("#empty").waitFor();
  assert.deepEqual(await findSquares(page), []);
  assert.deepEqual(page.complaints, []);
});

test("a lost connection is shown, and the page starts afresh when the server is back", async (t) => {
  const { server, page } = await openLive(t);
  await replay(server, log, ...sceneFlags());
  await waitForText(page, "#confirmed", "2");
  await server.stop();
  await waitForText(page, "#banner", /Connection lost/);
  t.after((await startServer({ http: server.http })).stop);
  await waitForText(page, "#confirmed", "0");
  assert.ok(await page.isHidden("#banner"));
});

test("the page asks for a token, and needs the role read", async (t) => {
  const [reader, producer] = ["r", "i"].map((letter) => letter.repeat(24));
  const { page } = await openLive(t, { env: { RADARTRACK_TOKENS: `read:${reader}\ningest:${producer}` } });
  await page.fill("#token", producer);
  await page.press("#token", "Enter");
  await waitForText(page, "#sign-in-problem", /refused/);
  await page.fill("#token", reader);
  await page.press("#token", "Enter");
  await page.locator("#empty").waitFor();
  await page.reload();
  await page.locator("#empty").waitFor();
  assert.ok(!page.url().includes(reader));
});

test("a token that is limited to one scene opens that scene", async (t) => {
  const [admin, reader] = ["a", "r"].map((letter) => letter.repeat(24));
  const { server, page } = await openLive(t, { env: { RADARTRACK_TOKENS: `admin:${admin} read@north:${reader}` } });
  await replay(server, log, "--scene", "north", "--token-file", scratch("token", admin));
  await page.fill("#token", reader);
  await page.press("#token", "Enter");
  await waitForText(page, "#confirmed", "2");
  assert.equal(await page.inputValue("#scene"), "north");
});

test("the command of an empty scene runs as shown, and the scenes with traffic are offered", async (t) => {
  const { server, page } = await openLive(t);
  await replay(server, log, "--scene", "north");
  await waitForText(page, "#busy-scenes", "north");
  await shell(`${await page.textContent("#empty-command")} --speed max`);
  await page.locator("#empty").waitFor({ state: "hidden" });
  await waitForText(page, "#link", "live");
});

test("a page that opens on a stopped scene is idle, and has the past, the events and the labels", async (t) => {
  const flags = ["--data-dir", scratch("stopped")];
  const before = await startServer({ flags });
  await replay(before, log, ...watchedSceneFlags());
  await radartrack("label", "1", `note=${MARKUP}`, "--server", before.grpc);
  await before.stop();
  const { page } = await openLive(t, { flags });
  await waitForText(page, "#confirmed", "2");
  assert.equal(await page.textContent("#link"), "idle");
  await page.click("#list-events");
  await page.locator("#event-table tr", { hasText: "WEST1" }).click();
  await waitForText(page, "#chart-span", /^5\d plots/);
  assert.match(await panelFact(page, "α, β, γ along"), /^0\.\d+, 0\.\d+, [\d.e-]+$/);
  assert.match(await panelFact(page, "Class"), /^air/);
  assert.equal(await panelFact(page, "note"), MARKUP);
  assert.ok((await findSquares(page, "zone", 1, 20)).length > 100);
  assert.ok((await findSquares(page, "trail", 1, 25)).length > 50);
  assert.deepEqual(page.complaints, []);
});

test("following is shown, and outlasts a click, a pinch and a restart", async (t) => {
  const { server, page } = await openLive(t);
  await replay(server, log, ...sceneFlags());
  await waitForText(page, "#confirmed", "2");
  await searchFor(page, "WEST1");
  await page.keyboard.press("c");
  await waitForText(page, "#following", "Following WEST1");
  const [{ x, y }] = await findSquares(page);
  await page.mouse.click(x, y);
  const touch = await page.context().newCDPSession(page);
  for (const [type, spread] of [["touchStart", 40], ["touchMove", 60], ["touchMove", 90], ["touchEnd"]]) {
    await touch.send("Input.dispatchTouchEvent", { type, touchPoints: spread ? [{ x: 300 - spread, y: 300 }, { x: 300 + 2 * spread, y: 320 }] : [] });
  }
  await server.stop();
  const again = await startServer({ http: server.http });
  t.after(again.stop);
  await waitForText(page, "#panel-status", "absent");
  // The other target now comes first, and so has the id that WEST1 had.
  await replay(again, plotFile("swapped.csv", northbound([{ x: 9000 }, { x: -9000, callsign: "WEST1" }], 80)), ...sceneFlags());
  await waitForText(page, "#panel-facts", /#2.*00:01:19/);
  assert.equal(await page.textContent("#following"), "Following WEST1");
  assert.deepEqual(await findSquares(page), [{ x, y }]);
});

test("a resting mouse reads the new view, and each scene keeps its units", async (t) => {
  const { server, page } = await openLive(t);
  for (const scene of ["default", "north"]) await replay(server, log, ...sceneFlags(), "--scene", scene);
  await waitForText(page, "#confirmed", "2");
  await page.mouse.move(200, 200);
  await waitForText(page, "#cursor", /NM/);
  const before = await page.textContent("#cursor");
  await page.keyboard.press("+");
  await page.locator("#cursor", { hasNotText: before }).waitFor();
  await page.keyboard.press("u");
  await waitForText(page, "#units", "km · m · m/s");
  await page.selectOption("#scene", "north");
  await waitForText(page, "#units", "NM · ft · kt");
  await page.goto(server.url);
  await waitForText(page, "#units", "km · m · m/s");
});

/** A self-signed certificate for the loopback address, which is its own authority. */
function certificate(name) {
  const [cert, key] = [scratch(`${name}.pem`), scratch(`${name}.key`)];
  execFileSync("openssl", [
    "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-days", "1",
    "-subj", `/CN=${name}`, "-addext", "subjectAltName=IP:127.0.0.1", "-out", cert, "-keyout", key,
  ], { stdio: "pipe" });
  return { cert, key };
}

test("TLS and mutual TLS hold on the HTTP port", async (t) => {
  const [own, friend, stranger] = ["server", "friend", "stranger"].map(certificate);
  const flags = ["--tls-cert", own.cert, "--tls-key", own.key];
  const statusOf = (server, client) => new Promise((resolve, reject) => {
    const identity = client && { cert: readFileSync(client.cert), key: readFileSync(client.key) };
    get(`https://${server.http}/metrics`, { ca: readFileSync(own.cert), ...identity }, (response) => {
      response.resume().on("end", () => resolve(response.statusCode));
    }).on("error", reject);
  });

  const server = await startServer({ flags });
  t.after(server.stop);
  assert.equal(await statusOf(server), 200);
  await assert.rejects(fetch(server.url));
  const page = await openPage(browser, `https://${server.http}/`, { ignoreHTTPSErrors: true });
  await page.locator("#empty").waitFor();
  await shell(`${await page.textContent("#empty-command")} --speed max`, { RADARTRACK_TLS_CA: own.cert });
  await page.locator("#empty").waitFor({ state: "hidden" });
  await page.reload();
  await waitForText(page, "#confirmed", /[1-9]/);
  await searchFor(page, "SIM");
  await waitForText(page, "#chart-span", /plots in/);
  await page.close();

  const mutual = await startServer({ flags: [...flags, "--tls-client-ca", friend.cert] });
  t.after(mutual.stop);
  assert.equal(await statusOf(mutual, friend), 200);
  await assert.rejects(statusOf(mutual));
  await assert.rejects(statusOf(mutual, stranger));
});
