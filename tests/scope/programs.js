// The real programs, and the files that they are given. All of it goes when Node exits.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const BIN = fileURLToPath(new URL("../../build/bin", import.meta.url));
const environment = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("RADARTRACK_")));
const folder = mkdtempSync(join(tmpdir(), "radartrack-scope-"));
const children = new Set();
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
  rmSync(folder, { recursive: true });
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

export function scratch(name, text) {
  const path = join(folder, name);
  if (text !== undefined) writeFileSync(path, text);
  return path;
}

/** Runs a command line as a user's shell would. */
export function shell(command, env = {}) {
  const run = promisify(execFile)("sh", ["-c", command], { env: { ...environment, ...env, PATH: `${BIN}:${environment.PATH}` } });
  children.add(run.child);
  return run;
}

/** Runs `radartrack` to its end. The promise's `child` is the process. */
export function radartrack(...args) {
  const run = promisify(execFile)(join(BIN, "radartrack"), args, { env: environment, maxBuffer: Infinity });
  children.add(run.child);
  return run;
}

export async function startServer({ http = "127.0.0.1:0", flags = [], env = {} } = {}) {
  const child = spawn(join(BIN, "radartrack-server"), ["--listen", "127.0.0.1:0", "--http", http, ...flags], {
    env: { ...environment, ...env },
    stdio: ["ignore", "ignore", "pipe"],
  });
  children.add(child);
  const exited = once(child, "exit");
  const addresses = await new Promise((resolve, reject) => {
    let log = "";
    child.stderr.on("data", (text) => {
      log += text;
      const [grpc, http] = ["gRPC", "HTTP"].map((port) => log.match(`${port} listening on (\\S+)\\s`)?.[1]);
      if (grpc && http) resolve({ grpc, http });
    });
    exited.then(() => reject(new Error(`The server ended: ${log}`)), reject);
  });
  return {
    ...addresses,
    url: `http://${addresses.http}/`,
    stop: async () => {
      child.kill();
      await exited;
    },
  };
}

/**
 * The rows of a plot CSV, in which each target is seen once a second and flies north.
 * @param targets Each has `x`, and perhaps a `callsign`, a `sensor` and the times `from` and `until` which it is seen.
 */
export function northbound(targets, seconds) {
  return Array.from({ length: seconds }, (_, time) => targets
    .filter(({ from = 0, until = Infinity }) => time >= from && time < until)
    .map(({ x, callsign = "", sensor = "main" }) => {
      const y = 20_000 + 150 * time;
      const azimuth = ((Math.atan2(x, y) * 180) / Math.PI + 360) % 360;
      return `${time},${sensor},${Math.hypot(x, y)},${azimuth},"${callsign.replaceAll('"', '""')}"\n`;
    })
    .join("")).join("");
}

export function plotFile(name, rows) {
  return scratch(name, `time_s,sensor,range_m,azimuth_deg,callsign\n${rows}`);
}

export function logFile(name, header, count, row) {
  return scratch(name, [header, ...Array.from({ length: count }, (_, i) => row(i))].join("\n"));
}

/** The flags that give a scene of staring radars, which are placed at the origin or nowhere. */
export function sceneFlags(sensors = ["main"], placed = true) {
  const tables = sensors.map((id) =>
    `[[sensor]]\nid = "${id}"\nrotating = false\nscan_period_s = 1\n${placed ? "position_m = [0, 0, 0]\n" : ""}`);
  return ["--config", scratch(`${sensors.join("-")}-${placed}.toml`, `[tracker]\nmotion = "air"\n${tables.join("")}`)];
}

/** The same with a line that northbound targets cross after 33 s, and a zone further on. */
export function watchedSceneFlags() {
  return ["--config", scratch("watched.toml", `${readFileSync(sceneFlags()[1], "utf8")}
[[line]]
name = '${MARKUP}'
points_m = [[-20000, 25000], [20000, 25000]]
[[zone]]
name = "box"
polygon_m = [[-5000, 26000], [5000, 26000], [5000, 70000], [-5000, 70000]]
`)];
}

/** A callsign that would show itself if it were ever taken for markup. */
export const MARKUP = '</script><img src=x id="injected">';
