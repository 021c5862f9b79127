/** @import { Bounds } from "./map_shapes.js" */
/** @import { Track } from "./picture.js" */
import { spanOf } from "./map.js";
import { boundsOf } from "./map_shapes.js";
import { uncertaintyBounds } from "./uncertainty.js";
import { Viewport } from "./viewport.js";

/**
 * What moves the view. It is fitted to the traffic once, and then widens to hold it, until the user
 * moves it or has it follow the selected track.
 * @typedef {"refit" | "widen" | "user" | "follow"} Steering
 */

const FOLLOW_ZOOM = 0.3;
// A map of up to this many times the traffic's size, such as a room's walls, is fitted with it.
const FITTED_MAP = 2;

export class Camera {
  view = new Viewport();
  /** @type {Steering} */
  steering = "refit";

  get fitting() {
    return this.steering === "refit" || this.steering === "widen";
  }

  /**
   * A pinch zooms about the followed track, and only a drag lets it go.
   * @param {number} right
   * @param {number} down
   * @param {boolean} pinching
   */
  pan(right, down, pinching = false) {
    if (pinching && this.steering === "follow") return;
    this.steering = "user";
    this.view.pan(right, down);
  }

  /**
   * @param {number} factor
   * @param {number} [x]
   * @param {number} [y]
   */
  zoom(factor, x, y) {
    if (this.steering !== "follow") this.steering = "user";
    this.view.zoom(factor, x, y);
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  centreOn(x, y) {
    this.view.centreX = x;
    this.view.centreY = y;
  }

  /**
   * Follows a track from near enough to see its ellipse and its gate.
   * @param {Track} track
   */
  follow(track) {
    this.steering = "follow";
    this.view.fit(uncertaintyBounds(track), 1);
    this.view.zoom(FOLLOW_ZOOM);
  }

  /**
   * Fits the view, unless it is widening and shows all of `points` already.
   * @param {number[][]} points
   * @param {number[][]} sensors
   * @param {Bounds | null} map
   * @param {number} leastSpanM
   */
  hold(points, sensors, map, leastSpanM) {
    const { view } = this;
    const allShown = () => points.every(([x, y]) => view.shows(view.screenX(x), view.screenY(y)));
    if (points.length === 0 || (this.steering === "widen" && allShown())) return;
    const fitted = points.concat(sensors);
    if (map) {
      const withMap = fitted.concat([[map.west, map.south], [map.east, map.north]]);
      const [span, spanWithMap] = [fitted, withMap].map((all) => spanOf(boundsOf(all.flat())));
      if (spanWithMap <= FITTED_MAP * Math.max(span, leastSpanM)) fitted.push(...withMap.slice(-2));
    }
    view.fit(fitted, leastSpanM);
  }
}
