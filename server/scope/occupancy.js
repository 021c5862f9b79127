/** @import { Viewport } from "./viewport.js" */

/** @typedef {{ left: number, top: number, width: number, height: number }} Box */

const CELL_PX = 6;

/** Which parts of the screen are taken, on a coarse grid. */
export class Occupancy {
  /** @param {Viewport} view */
  constructor(view) {
    this.view = view;
    this.columns = Math.floor(view.width / CELL_PX) + 1;
    this.cells = new Uint8Array(this.columns * (Math.floor(view.height / CELL_PX) + 1));
  }

  /**
   * Takes the four cells around a point, which hold a track's symbol there.
   * @param {number} x
   * @param {number} y
   */
  takePoint(x, y) {
    if (!this.view.shows(x, y, -CELL_PX)) return;
    const { cells, columns } = this;
    const first = Math.floor(y / CELL_PX - 0.5) * columns + Math.floor(x / CELL_PX - 0.5);
    cells[first] = cells[first + 1] = cells[first + columns] = cells[first + columns + 1] = 1;
  }

  /**
   * Takes a box if it is on the screen and all of it is free, with a gap to its right.
   * @param {Box} box
   */
  take(box) {
    return this.isFree(box, (start, end) => this.cells.fill(1, start, end));
  }

  /**
   * @param {Box} box
   * @param {(start: number, end: number) => void} [then] If it is, given its cells row by row.
   */
  isFree({ left, top, width, height }, then) {
    if (!this.view.shows(left, top) || !this.view.shows(left + width, top + height)) return false;
    const first = Math.floor(left / CELL_PX);
    const end = Math.min(this.columns, Math.floor((left + width) / CELL_PX) + 2);
    const topRow = Math.floor(top / CELL_PX) * this.columns;
    const endRow = Math.ceil((top + height) / CELL_PX) * this.columns;
    for (let row = topRow; row < endRow; row += this.columns) {
      for (let column = first; column < end; column++) if (this.cells[row + column]) return false;
    }
    for (let row = topRow; then && row < endRow; row += this.columns) then(row + first, row + end);
    return true;
  }
}
