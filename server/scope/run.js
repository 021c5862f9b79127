// All the tracks of a recording, each from its start to its end.

/** @import { Plot, Update } from "./messages.js" */
/** @import { Track } from "./picture.js" */
import { formatName } from "./format.js";
import { MAX_HISTORY } from "./picture.js";

/**
 * Something in a recording, with the slider's time at which it is shown.
 * @template T
 * @typedef {{ due: number, offset: number, value: T }} Timed
 */

/**
 * How many of `entries`, which are in order, are due at the slider's time `position`.
 * @param {Timed<unknown>[]} entries
 * @param {number} position
 */
export function countDue(entries, position) {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (entries[middle].due <= position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** One track's whole life. */
export class Life {
  /** @param {Timed<Update>[]} entries At least one. */
  constructor(entries) {
    this.entries = entries;
    /** The part of it that was on the picture as a confirmed track, or else all of it. */
    const believed = entries.filter(({ value }) => value.status === "confirmed" || value.status === "coasting");
    this.confirmed = believed.length > 0;
    this.shown = this.confirmed ? believed : entries;
    this.first = this.shown[0];
    this.last = this.shown[this.shown.length - 1];
    this.id = this.first.value.id;
    /** The updates at which it took each of its identities. */
    this.names = this.shown.map(({ value }) => value).filter((update, i, all) =>
      i === 0 || /** @type {const} */ (["callsign", "modeA", "modeS", "mmsi"]).some((key) => update[key] !== all[i - 1][key]));
    this.lengthM = this.shown.reduce((sum, { value }, i, all) =>
      sum + (i > 0 ? Math.hypot(value.x - all[i - 1].value.x, value.y - all[i - 1].value.y) : 0), 0);
  }

  /** Halfway through the time that it was on the picture. */
  get middle() {
    return this.shown[this.shown.length >> 1];
  }

  get ending() {
    const { status, deletionReason, mergedInto } = this.entries[this.entries.length - 1].value;
    if (mergedInto !== null) return `merged into #${mergedInto}`;
    if (status === "deleted") return formatName(deletionReason);
    return status === "lost" ? "lost" : "open at the end";
  }

  /**
   * The track as it was known at a time of the slider, unless it had not begun.
   * @param {number} position
   * @returns {Track | undefined}
   */
  trackAt(position) {
    const count = countDue(this.entries, position);
    const history = this.entries.slice(Math.max(0, count - MAX_HISTORY), count).map(({ value }) => value);
    return count > 0 ? { latest: history[history.length - 1], history } : undefined;
  }
}

export class Run {
  /** @type {Map<number, Life>} */
  lives = new Map();

  /**
   * @param {Timed<Update>[]} updates
   * @param {Plot[]} plots
   * @param {string | null | undefined} motion
   */
  constructor(updates, plots, motion) {
    this.motion = motion;
    /** @type {Map<number, Timed<Update>[]>} */
    const byTrack = new Map();
    for (const entry of updates) {
      if (!byTrack.get(entry.value.id)?.push(entry)) byTrack.set(entry.value.id, [entry]);
    }
    for (const [id, entries] of byTrack) this.lives.set(id, new Life(entries));
    this.confirmed = [...this.lives.values()].filter((life) => life.confirmed);
    this.plots = plots;
  }

  /**
   * Enough points to bound every path in a frame, or every plot if there is no path.
   * @param {string} frame
   */
  outline(frame) {
    const places = this.confirmed.length > 0 ? this.confirmed.flatMap(({ shown }) => shown.map(({ value }) => value)) : this.plots;
    return places.filter((place) => place.frame === frame).map(({ x, y }) => [x, y]);
  }
}
