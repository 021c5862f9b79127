import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { get } from "node:https";
import { after, test } from "node:test";

import { findSquares, launchBrowser, openPage, searchFor, waitForText } from "./browser.js";
import { MARKUP, northbound, plotFile, radartrack, sceneFlags, scratch, startServer } from "./programs.js";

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
  await waitForText(page, "#empty", /radartrack replay LOG/);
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
  await page.close();

  const mutual = await startServer({ flags: [...flags, "--tls-client-ca", friend.cert] });
  t.after(mutual.stop);
  assert.equal(await statusOf(mutual, friend), 200);
  await assert.rejects(statusOf(mutual));
  await assert.rejects(statusOf(mutual, stranger));
});
