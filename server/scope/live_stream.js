// The stream of a scene from the server that served the page. server/http/scope_stream.h writes it.

/** @import { RawShape } from "./map_shapes.js" */
/** @import { Row, Status } from "./messages.js" */
/** @import { RawZone } from "./zones.js" */

/**
 * One line of the stream. After a restart come all the tracks, and then those that change.
 * @typedef {object} StreamLine
 * @property {string} scene
 * @property {string[]} scenes
 * @property {string[]} busy The scenes that have tracks.
 * @property {boolean} restart
 * @property {string} [epoch] Track ids hold for as long as this does.
 * @property {number} [clock_stood_s]
 * @property {Status} status
 * @property {Row[]} updates
 * @property {RawZone[]} [shapes] When they change.
 * @property {RawShape[] | null} [map] In the first line.
 * @property {number} grpc_port
 */

// The server writes several lines a second, even when nothing changes.
const SILENCE_MS = 10_000;
export const TOKEN_KEY = "radartrack-token";

/** The server answered, but not with a stream. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} reason
   */
  constructor(status, reason) {
    super(reason);
    this.status = status;
  }
}

/**
 * @param {string} route
 * @param {Record<string, string>} query
 * @param {AbortSignal} signal
 */
export function fetchWithToken(route, query, signal) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const text = Object.entries(query).map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&");
  return fetch(`${route}?${text}`, { headers: token ? { Authorization: `Bearer ${token}` } : {}, signal });
}

/**
 * Gives each line of a scene's stream to `take`, until the stream ends, fails or falls silent.
 * @param {string} scene
 * @param {AbortController} connection
 * @param {(line: StreamLine) => void} take
 */
export async function readStream(scene, connection, take) {
  const startWatchdog = () => setTimeout(() => connection.abort(), SILENCE_MS);
  let watchdog = startWatchdog();
  try {
    const response = await fetchWithToken("scope/stream", { scene }, connection.signal);
    if (!response.ok || !response.body) throw new Refusal(response.status, (await response.text()).trim());
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = "";
    for (let piece = await reader.read(); !piece.done && !connection.signal.aborted; piece = await reader.read()) {
      clearTimeout(watchdog);
      watchdog = startWatchdog();
      const lines = piece.value.split("\n");
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? "";
      for (const line of lines) take(JSON.parse(line));
    }
  } finally {
    clearTimeout(watchdog);
  }
}
