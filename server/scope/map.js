// The map under the traffic. Its names are written on the canvas, so they are never markup.

/** @import { Pen } from "./canvas.js" */
/** @import { Bounds, RawShape, Shape } from "./map_shapes.js" */
/** @import { Box } from "./occupancy.js" */
/** @import { Viewport } from "./viewport.js" */
import { setType, strokeCircle, theme } from "./canvas.js";
import { boundsOfAll, couldBeDegrees, placeShapes } from "./map_shapes.js";
import { Occupancy } from "./occupancy.js";

const MAX_MAP_NAMES = 60;
const MAX_MAP_NAME_CHARACTERS = 28;
// A line or an area that is smaller than this on the screen goes without its name.
const LEAST_NAMED_PX = 24;
const LEAST_MAP_PX = 6;

/**
 * @param {Viewport} view
 * @param {Bounds} bounds
 */
export function inView(view, { west, south, east, north }) {
  return view.screenX(east) >= 0 && view.screenX(west) <= view.width &&
    view.screenY(south) >= 0 && view.screenY(north) <= view.height;
}

/** @param {Bounds} bounds */
export function spanOf({ west, south, east, north }) {
  return Math.max(east - west, north - south);
}

/**
 * @param {Pen} pen
 * @param {Viewport} view
 * @param {Shape} shape
 */
export function drawShape(pen, view, { kind, parts }) {
  pen.beginPath();
  for (const { points, bounds } of parts) {
    if (!inView(view, bounds)) continue;
    let [lastX, lastY] = [Infinity, Infinity];
    for (let i = 0; i < points.length; i += 2) {
      const x = view.screenX(points[i]);
      const y = view.screenY(points[i + 1]);
      if (Math.abs(x - lastX) + Math.abs(y - lastY) < 1.5 && i + 2 < points.length) continue;
      if (kind === "Point") strokeCircle(pen, x, y, 2);
      else if (i === 0) pen.moveTo(x, y);
      else pen.lineTo(x, y);
      lastX = x;
      lastY = y;
    }
    if (kind === "Polygon") pen.closePath();
  }
  if (kind === "Polygon") pen.fill("evenodd");
  if (kind !== "Point") pen.stroke();
}

/**
 * Where a shape's name goes: over a point or the middle of a line, and in the middle of an area.
 * @param {Viewport} view
 * @param {Shape} shape
 */
export function namePlace(view, { kind, parts }) {
  const { points, bounds } = parts.reduce((a, b) => (spanOf(b.bounds) > spanOf(a.bounds) ? b : a));
  if (kind === "Polygon") return [view.screenX((bounds.west + bounds.east) / 2), view.screenY((bounds.south + bounds.north) / 2)];
  const middle = kind === "Point" ? 0 : (points.length / 2 - 1) / 2;
  const [before, after] = [2 * Math.floor(middle), 2 * Math.ceil(middle)];
  return [view.screenX((points[before] + points[after]) / 2), view.screenY((points[before + 1] + points[after + 1]) / 2) - 9];
}

export class MapLayer {
  /** @type {RawShape[]} */
  #raw = [];
  #couldBeDegrees = false;
  /** @type {Shape[]} */
  #shapes = [];
  /** @type {string | undefined} The origin for which they were placed. */
  #placedFor;
  /** @type {Bounds | null} Null if there is nothing to draw. */
  bounds = null;

  /** @param {RawShape[] | null} shapes */
  set(shapes) {
    this.#raw = shapes ?? [];
    this.#couldBeDegrees = couldBeDegrees(this.#raw);
    this.#placedFor = undefined;
  }

  get present() {
    return this.#raw.length > 0;
  }

  /** @param {[latitude: number, longitude: number] | null} frameOrigin Null for a flat frame. */
  place(frameOrigin) {
    const origin = this.#couldBeDegrees ? frameOrigin : null;
    if (String(origin ?? "") === this.#placedFor) return;
    this.#placedFor = String(origin ?? "");
    this.#shapes = placeShapes(this.#raw, origin);
    this.bounds = this.#shapes.length > 0 ? boundsOfAll(this.#shapes) : null;
  }

  /**
   * Why a view that is fitted to the traffic has no map to show, or else nothing.
   * @param {Viewport} view
   */
  describeMisfit(view) {
    const { bounds } = this;
    if (!this.present) return "";
    const speck = bounds && spanOf(bounds) > 0 && spanOf(bounds) * view.pixelsPerMetre < LEAST_MAP_PX;
    if (!this.#placedFor && this.#couldBeDegrees && (speck || !bounds || !inView(view, bounds))) {
      return "The map was read in metres. If it is in degrees, give the sensor its latitude and longitude";
    }
    if (bounds && inView(view, bounds)) return "";
    return `The map lies elsewhere. It was read as ${this.#placedFor ? "longitude, latitude" : "metres east, north"}`;
  }

  /**
   * @param {Pen} pen
   * @param {Viewport} view
   */
  draw(pen, view) {
    pen.strokeStyle = theme("map");
    pen.fillStyle = theme("area");
    for (const shape of this.#shapes) if (inView(view, shape.bounds)) drawShape(pen, view, shape);
  }

  /**
   * @param {Pen} pen
   * @param {Viewport} view
   * @param {Box[]} reserved What they must not cover.
   */
  drawNames(pen, view, reserved) {
    const occupancy = new Occupancy(view);
    for (const box of reserved) occupancy.take(box);
    setType(pen, 10, "center");
    pen.fillStyle = theme("place");
    const characterPx = pen.measureText("0").width;
    let room = MAX_MAP_NAMES;
    for (const shape of this.#shapes) {
      if (!shape.name || (shape.kind !== "Point" && spanOf(shape.bounds) * view.pixelsPerMetre < LEAST_NAMED_PX)) continue;
      const [x, y] = namePlace(view, shape);
      const text = shape.name.slice(0, MAX_MAP_NAME_CHARACTERS);
      const width = characterPx * text.length;
      if (!view.shows(x, y) || !occupancy.take({ left: x - width / 2, top: y - 5, width, height: 10 })) continue;
      pen.fillText(text, x, y);
      if (--room === 0) return;
    }
  }
}
