// The plan view: its layers in their order, and what lies under a point of it.

/** @import { Plot, Update } from "./messages.js" */
/** @import { Picture, Track } from "./picture.js" */
/** @import { Preset } from "./presets.js" */
/** @import { Timed } from "./run.js" */
/** @import { Blip } from "./traffic.js" */
/** @import { Viewport } from "./viewport.js" */
import { freshPen } from "./canvas.js";
import { element, setOptions, typedElement } from "./dom.js";
import { drawGraticule, writeCaptions } from "./graticule.js";
import { Labels } from "./labels.js";
import { MapLayer } from "./map.js";
import { drawAllPaths, drawLife } from "./paths.js";
import { FADE_IN_LEADERS, drawPlots, markPlot } from "./plots.js";
import { referenceOf } from "./reference.js";
import { blipOf, drawExtents, drawTracks, drawTrails } from "./traffic.js";
import { drawSelection, drawSelectionMark } from "./uncertainty.js";
import { ZoneLayer } from "./zones.js";

/** @typedef {{ track?: Track, plot?: Plot, onPath?: Timed<Update> }} Pick At most one is set. */

const PICK_RADIUS_PX = 20;
const EXACT_PICK_PX = 6;
// A track this far off the screen may still reach onto it with its trail or leader.
const OFF_SCREEN_PX = 200;
// With more tracks than this on the screen, trails and plots could not be made out.
export const CROWD = 1000;

/** @param {string} layer */
export function layerShown(layer) {
  return typedElement(`show-${layer}`, HTMLInputElement).checked;
}

/**
 * Offers leaders around the motion preset's, and returns the chosen one, in seconds.
 * @param {number} presetS
 */
function chosenLeader(presetS) {
  const menu = typedElement("leader", HTMLSelectElement);
  const choices = [0, 0.25, 0.5, 1, 2, 5].map((factor) => String(factor * presetS));
  setOptions(menu, choices, choices[menu.selectedIndex] ?? String(presetS), (seconds) => `Leader ${seconds} s`);
  return Number(menu.value);
}

export class Plan {
  map = new MapLayer();
  zones = new ZoneLayer();
  frame = "";
  /** @type {Plot | undefined} */
  chosenPlot;
  #canvas;
  #picture;
  #view;
  #labels = new Labels();
  /** @type {Blip[]} */
  #blips = [];
  /** @type {Plot[]} */
  #plots = [];

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Picture} picture
   * @param {Viewport} view
   */
  constructor(canvas, picture, view) {
    this.#canvas = canvas;
    this.#picture = picture;
    this.#view = view;
  }

  /** The whole run, if all its paths are on show. */
  get overview() {
    return layerShown("paths") ? this.#picture.run : undefined;
  }

  /** A map cannot be in the metres of each of several unplaced radars. */
  get mapShown() {
    const { frame } = this;
    const picture = this.#picture;
    return this.map.present && layerShown("map") && picture.sensorsIn(frame).length > 0 &&
      Boolean(!frame || picture.frames().length < 2 || picture.originOf(frame));
  }

  /**
   * @param {Track[]} tracks Of the frame.
   * @param {Preset} preset With the units in force.
   */
  draw(tracks, preset) {
    const { frame, overview, mapShown } = this;
    const [picture, view] = [this.#picture, this.#view];
    const blips = (this.#blips = this.#visibleBlips(tracks));
    const selected = blips.find((blip) => blip.track === picture.selected);
    const believed = blips.filter((blip) => blip.status !== "tentative");
    const crowded = believed.length > CROWD;
    element("crowded").hidden = !crowded;

    const pen = freshPen(this.#canvas);
    if (mapShown) this.map.draw(pen, view);
    const captions = drawGraticule(pen, view, referenceOf(picture, frame), picture.sensorsIn(frame), preset.units);
    captions.push(...writeCaptions(pen, this.zones.draw(pen, view, picture.originOf(frame))));
    if (mapShown) this.map.drawNames(pen, view, captions);
    if (!crowded) drawExtents(pen, view, believed);
    if (!crowded && !overview) drawTrails(pen, view, believed, preset.leaderS);
    const plots = !layerShown("plots") ? [] : overview?.plots ?? (crowded ? [] : picture.plots);
    this.#plots = drawPlots(pen, view, plots, frame, picture.timeIn(frame) ?? 0, overview ? Infinity : FADE_IN_LEADERS * preset.leaderS);
    if (overview) drawAllPaths(pen, view, overview.confirmed, frame);
    if (this.chosenPlot) markPlot(pen, view, this.chosenPlot);
    const life = picture.selected && picture.run?.lives.get(picture.selected.latest.id);
    if (life) drawLife(pen, view, life, frame, picture.position);
    if (selected) drawSelection(pen, view, selected);
    drawTracks(pen, view, blips, chosenLeader(preset.leaderS), crowded || blips.length > 3 * CROWD);
    if (selected) drawSelectionMark(pen, selected);
    this.#labels.draw(pen, view, blips, captions, layerShown("labels") ? believed : [], preset, selected);
  }

  /**
   * What is under a point of the screen: a track's symbol, its label, a path, a plot, or else a track nearby.
   * @param {number} x
   * @param {number} y
   * @returns {Pick}
   */
  pick(x, y) {
    const view = this.#view;
    /** @type {<T>(items: T[], placeOf: (item: T) => { x: number, y: number }, radiusPx: number) => T | undefined} */
    const nearest = (items, placeOf, radiusPx) => {
      let found;
      for (const item of items) {
        const place = placeOf(item);
        const distancePx = Math.hypot(view.screenX(place.x) - x, view.screenY(place.y) - y);
        if (distancePx < radiusPx) [found, radiusPx] = [item, distancePx];
      }
      return found;
    };
    const trackWithin = (/** @type {number} */ radiusPx) => nearest(this.#blips, (blip) => blip.track.latest, radiusPx)?.track;
    const track = trackWithin(EXACT_PICK_PX) ?? this.#labels.blipAt(x, y)?.track;
    if (track) return { track };
    const paths = this.overview?.confirmed.flatMap(({ shown }) => shown).filter(({ value }) => value.frame === this.frame) ?? [];
    const onPath = nearest(paths, ({ value }) => value, EXACT_PICK_PX);
    const plot = nearest(this.#plots, (each) => each, EXACT_PICK_PX);
    if (onPath && (!plot || plot.fate === "tracked")) return { onPath };
    return plot ? { plot } : { track: trackWithin(PICK_RADIUS_PX) };
  }

  /** @param {Track[]} tracks */
  #visibleBlips(tracks) {
    const tentative = layerShown("tentative");
    const margin = tracks.length > CROWD ? OFF_SCREEN_PX / 5 : OFF_SCREEN_PX;
    return tracks
      .map((track) => blipOf(track, this.#view))
      .filter(({ track, x, y, status }) => track === this.#picture.selected ||
        (this.#view.shows(x, y, margin) && (tentative || status !== "tentative")));
  }
}
