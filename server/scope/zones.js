// The scene's zones and lines, at which it raises events.

/** @import { Pen } from "./canvas.js" */
/** @import { Caption } from "./graticule.js" */
/** @import { RawShape, Shape } from "./map_shapes.js" */
/** @import { Viewport } from "./viewport.js" */
import { theme } from "./canvas.js";
import { drawShape, inView, namePlace, spanOf } from "./map.js";
import { placeShapes } from "./map_shapes.js";

/** @typedef {[unit: "metres" | "degrees", shape: RawShape]} RawZone */

const LEAST_NAMED_ZONE_PX = 40;

export class ZoneLayer {
  /** @type {RawZone[]} */
  #raw = [];
  /** @type {Shape[]} */
  #shapes = [];
  /** @type {string | undefined} The origin for which they were placed. */
  #placedFor;

  /** @param {RawZone[]} zones */
  set(zones) {
    this.#raw = zones;
    this.#placedFor = undefined;
  }

  get present() {
    return this.#raw.length > 0;
  }

  /**
   * @param {Pen} pen
   * @param {Viewport} view
   * @param {[latitude: number, longitude: number] | null} origin Null for a flat frame, which has nothing that is in degrees.
   * @returns {Caption[]} Their names.
   */
  draw(pen, view, origin) {
    if (String(origin) !== this.#placedFor) {
      this.#placedFor = String(origin);
      this.#shapes = this.#raw.flatMap(([unit, shape]) =>
        (unit === "metres" ? placeShapes([shape], null) : origin ? placeShapes([shape], origin) : []));
    }
    pen.strokeStyle = theme("zone");
    pen.fillStyle = theme("zone-area");
    pen.lineWidth = 2;
    const shown = this.#shapes.filter(({ bounds }) => inView(view, bounds));
    for (const shape of shown) drawShape(pen, view, shape);
    pen.lineWidth = 1;
    return shown.filter(({ bounds }) => spanOf(bounds) * view.pixelsPerMetre >= LEAST_NAMED_ZONE_PX).map((shape) => {
      const [x, y] = namePlace(view, shape);
      return { text: shape.name, x, y, colour: "zone" };
    });
  }
}
