/** @import { Plot, SceneEvent, Sensor, Status, Update } from "./messages.js" */
/** @import { Run } from "./run.js" */

/**
 * @typedef {object} Track
 * @property {Update} latest
 * @property {Update[]} history Oldest first, and ending with `latest`.
 */

// What bounds the page's memory. The more tracks there are, the shorter their histories.
export const MAX_HISTORY = 120;
const MIN_HISTORY = 4;
const HISTORY_BUDGET = 100_000;
const MAX_PLOTS = 20_000;
const RATE_WINDOW_S = 20;

/** A scene at one moment: its tracks with their recent past, its recent plots, and its status. */
export class Picture {
  /** @type {Map<number, Track>} */
  tracks = new Map();
  /** @type {Plot[]} Oldest first. */
  plots = [];
  /** @type {SceneEvent[]} Oldest first. The list is replaced when it changes. */
  events = [];
  /** @type {Run | undefined} The whole run, if the picture is from a recording. */
  run;
  /** The time of that recording's slider. */
  position = 0;
  /** @type {Status | null} */
  status = null;
  /** @type {number | null} */
  time = null;
  /** @type {Map<string, number>} The time of each frame's latest update. */
  #frameTimes = new Map();
  /** @type {Status[]} */
  #recentStatuses = [];
  /** @type {Track | undefined} The chosen track. It stays, with its last update, once it ends. */
  selected;
  /** @type {number | undefined} It is set even before a recorded track has begun. */
  selectedId;

  /** @param {Track | undefined} track */
  select(track) {
    this.selected = track;
    this.selectedId = track?.latest.id;
  }

  clear() {
    this.tracks.clear();
    this.#frameTimes.clear();
    this.plots = [];
    this.status = this.time = null;
    this.#recentStatuses = [];
  }

  /** @param {Update} update */
  apply(update) {
    this.#frameTimes.set(update.frame, update.time);
    const known = this.tracks.get(update.id);
    const track = known ?? (update.id === this.selectedId ? this.selected : undefined) ?? { latest: update, history: [] };
    if (update.time < track.latest.time) track.history = [];
    track.latest = update;
    track.history.push(update);
    const share = Math.min(MAX_HISTORY, Math.max(MIN_HISTORY, HISTORY_BUDGET / this.tracks.size));
    const excess = track.history.length - (track === this.selected ? MAX_HISTORY : Math.floor(share));
    if (excess > 0) track.history.splice(0, excess);

    if (update.status === "lost" || update.status === "deleted") this.tracks.delete(update.id);
    else if (!known) this.tracks.set(update.id, track);
  }

  /**
   * Puts past updates before those that the tracks have.
   * @param {Update[]} updates Oldest first.
   */
  applyPast(updates) {
    for (const update of updates.toReversed()) {
      const history = this.tracks.get(update.id)?.history;
      if (history && history.length < MAX_HISTORY && update.time < history[0].time) history.unshift(update);
    }
  }

  /** @param {Plot} plot */
  addPlot(plot) {
    if (this.plots.push(plot) > 1.5 * MAX_PLOTS) this.plots = this.plots.slice(-MAX_PLOTS);
  }

  /** The kind of traffic. A recording keeps to the one that it ends with. */
  get motion() {
    return this.run?.motion ?? this.status?.motion;
  }

  /** The shortest of the sensors' scans. */
  scanS() {
    const periods = this.status?.sensors.flatMap(({ scan_period_s: period }) => period || []) ?? [];
    return periods.length > 0 ? Math.min(...periods) : 1;
  }

  /** @param {Status} status */
  applyStatus(status) {
    if (status.clock_jumps !== this.status?.clock_jumps) this.#recentStatuses = [];
    this.status = status;
    const time = (this.time = status.time_s);
    const recent = this.#recentStatuses;
    if (time === null || time === recent.at(-1)?.time_s) return;
    recent.push(status);
    while (recent.length > 2 && time - (recent[1].time_s ?? time) >= RATE_WINDOW_S) recent.shift();
  }

  /** Plots a second of the scene's time, or null until that can be told. */
  plotRate() {
    const first = this.#recentStatuses[0];
    const last = this.#recentStatuses.at(-1);
    const span = (last?.time_s ?? 0) - (first?.time_s ?? 0);
    return last && span > 0 ? Math.max(0, last.plots_accepted - first.plots_accepted) / span : null;
  }

  /** The frames that can be shown: the scene's own, which is "", and each unplaced radar's. */
  frames() {
    return [...new Set(this.status?.sensors.map((sensor) => sensor.frame))].sort();
  }

  /**
   * The scene's time, unless there are unplaced radars, whose clocks need not agree.
   * @param {string} frame
   */
  timeIn(frame) {
    return (this.#frameTimes.size > 1 ? this.#frameTimes.get(frame) : null) ?? this.time;
  }

  /**
   * Where a frame is on the Earth, if that is known. An unplaced radar's frame is centred on it.
   * @param {string} frame
   */
  originOf(frame) {
    return (frame ? this.sensorsIn(frame)[0]?.site : this.status?.origin) ?? null;
  }

  /**
   * @param {string} frame
   * @returns {Track[]}
   */
  tracksIn(frame) {
    return [...this.tracks.values()].filter((track) => track.latest.frame === frame);
  }

  /**
   * @param {string} frame
   * @returns {Sensor[]}
   */
  sensorsIn(frame) {
    return this.status?.sensors.filter((sensor) => sensor.frame === frame) ?? [];
  }
}
