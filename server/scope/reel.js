/** @import { Timed } from "./run.js" */

/**
 * Entries in the order that they were given, each due at the latest slider time so far.
 * @template T
 */
export class Reel {
  #next = 0;

  /**
   * @param {[number, T][]} entries
   * @param {(value: T) => number} timeOf
   */
  constructor(entries, timeOf) {
    let due = -Infinity;
    /** @type {Timed<T>[]} */
    this.entries = entries.map(([offset, value]) => ({ offset, value, due: (due = Math.max(due, timeOf(value) + offset)) }));
  }

  rewind() {
    this.#next = 0;
  }

  /**
   * Gives the entries that have come due, and the first one in any case.
   * @param {number} position
   * @param {(value: T) => void} take
   * @returns {number} The offset of the last entry so far.
   */
  playTo(position, take) {
    while (this.entries[this.#next]?.due <= Math.max(position, this.entries[0]?.due)) take(this.entries[this.#next++].value);
    return this.entries[this.#next - 1]?.offset ?? 0;
  }
}
