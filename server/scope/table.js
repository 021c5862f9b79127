// A table that a click on a heading sorts, and in which a click on a row chooses it.

import { formatCount } from "./format.js";

/**
 * @template T
 * @typedef {object} Column
 * @property {string} heading
 * @property {(item: T) => string} text
 * @property {(item: T) => number} [rank] Without it, the column is sorted by its text.
 */

// More rows would make the page slow, and sorting brings any of them to the top.
const MAX_TABLE_ROWS = 1000;

/** @template T */
export class SortedTable {
  #table;
  #choose;
  /** @type {Column<T>[]} */
  #columns = [];
  /** @type {T[]} */
  #items = [];
  #sortedBy = 0;
  #direction;

  /**
   * @param {HTMLTableElement} table
   * @param {(item: T) => void} choose
   * @param {1 | -1} direction Of the first column, by which it starts out sorted.
   */
  constructor(table, choose, direction) {
    this.#table = table;
    this.#choose = choose;
    this.#direction = direction;
  }

  /**
   * @param {Column<T>[]} columns One that has nothing to say is left out.
   * @param {T[]} items
   */
  show(columns, items) {
    this.#columns = columns.filter(({ text }) => items.some(text));
    this.#items = items;
    this.#fill();
  }

  #fill() {
    const table = this.#table;
    const { text, rank } = this.#columns[this.#sortedBy] ?? this.#columns[0] ?? {};
    const sorted = this.#items.toSorted((a, b) =>
      this.#direction * (rank ? rank(a) - rank(b) : text(a).localeCompare(text(b), "en", { numeric: true })));
    table.replaceChildren();
    table.createCaption().textContent = sorted.length === 0 ? "None"
      : sorted.length > MAX_TABLE_ROWS ? `The first ${formatCount(MAX_TABLE_ROWS)} of ${formatCount(sorted.length)}` : "";
    table.createTHead().insertRow().append(...this.#columns.map((column, i) => this.#heading(column, i)));
    const body = table.createTBody();
    for (const item of sorted.slice(0, MAX_TABLE_ROWS)) {
      const row = Object.assign(body.insertRow(), { tabIndex: 0 });
      for (const column of this.#columns) row.insertCell().textContent = column.text(item);
      row.addEventListener("click", () => this.#choose(item));
      row.addEventListener("keydown", ({ key }) => key === "Enter" && this.#choose(item));
    }
  }

  /**
   * @param {Column<T>} column
   * @param {number} index
   */
  #heading({ heading }, index) {
    const cell = document.createElement("th");
    if (index === this.#sortedBy) cell.setAttribute("aria-sort", this.#direction > 0 ? "ascending" : "descending");
    cell.appendChild(document.createElement("button")).textContent = heading;
    cell.addEventListener("click", () => {
      this.#direction = index === this.#sortedBy && this.#direction > 0 ? -1 : 1;
      this.#sortedBy = index;
      this.#fill();
    });
    return cell;
  }
}
