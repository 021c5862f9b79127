/** @import { SceneEvent } from "./messages.js" */
/** @import { Track } from "./picture.js" */
/** @import { Pick } from "./plan.js" */
import { Camera } from "./camera.js";
import { element, setOptions, setText, typedElement } from "./dom.js";
import { METRIC, NAUTICAL, trackName } from "./format.js";
import { listenForGestures } from "./gestures.js";
import { freeKeysAfterPointer, onKey } from "./keys.js";
import { Lists } from "./lists.js";
import { showPanel } from "./panel.js";
import { Picture } from "./picture.js";
import { Plan } from "./plan.js";
import { showPlotCard } from "./plots.js";
import { presetFor } from "./presets.js";
import { formatPlace, referenceOf } from "./reference.js";
import { showSensorTable } from "./sensors.js";
import { showStrip } from "./strip.js";
import { UnitChoice } from "./unit_choice.js";

/**
 * What feeds the scope: a server or a recording.
 * @typedef {object} Source
 * @property {(trackId: number, position: number) => void} goTo Selects a track, at that time of the slider if there is one.
 * @property {() => void} onSelection
 */

const ZOOM_STEP = 1.5;

/** The display and its controls. Its source changes `picture`, and then calls `redraw`. */
export class Scope {
  picture = new Picture();
  unitChoice = new UnitChoice();
  /** @type {Source | undefined} */
  source;
  #canvas = typedElement("scope", HTMLCanvasElement);
  #frameMenu = typedElement("frame", HTMLSelectElement);
  #camera = new Camera();
  plan = new Plan(this.#canvas, this.picture, this.#camera.view);
  #lists = new Lists(({ id, middle }) => this.source?.goTo(id, middle.due), (event) => this.#goToEvent(event));
  #preset = presetFor(null);
  /** @type {[number, number] | null} Where the mouse is on the plan. */
  #pointer = null;
  #drawPending = false;

  constructor() {
    const camera = this.#camera;
    /** @type {<A extends unknown[]>(action: (...values: A) => unknown) => (...values: A) => void} */
    const redrawing = (action) => (...values) => {
      action(...values);
      this.redraw();
    };
    listenForGestures(this.#canvas, {
      pan: redrawing(camera.pan.bind(camera)),
      zoom: redrawing(camera.zoom.bind(camera)),
      tap: (x, y) => this.#choose(this.plan.pick(x, y)),
      hover: (point) => {
        this.#pointer = point;
        this.#showCursor();
      },
    });
    /** @type {[string, string, () => void][]} A button, its key, and what they do. */
    const commands = [
      ["fit", "f", () => this.refit()],
      ["zoom-in", "+", () => camera.zoom(ZOOM_STEP)],
      ["zoom-out", "-", () => camera.zoom(1 / ZOOM_STEP)],
      ["units", "u", () => this.unitChoice.choose(this.#units === METRIC ? NAUTICAL : METRIC)],
      ["sensors", "s", () => element("sensor-card").toggleAttribute("hidden")],
      ["list-tracks", "t", () => this.picture.run && this.#lists.toggle("tracks")],
      ["list-events", "e", () => this.#lists.toggle("events")],
      ["drawer-close", "", () => this.#lists.toggle(undefined)],
      ["panel-close", "escape", () => this.#choose({})],
      ["panel-follow", "c", () => this.#toggleFollowing()],
      ["save", "", () => this.#savePicture()],
    ];
    for (const [id, key, command] of commands) {
      element(id).addEventListener("click", redrawing(command));
      if (key) onKey(key, redrawing(command));
    }
    freeKeysAfterPointer();
    element("legend").addEventListener("change", () => this.redraw());
    element("show-paths").addEventListener("change", () => this.refit());
    this.#frameMenu.addEventListener("change", () => {
      this.#choose({});
      this.#chooseFrame(this.#frameMenu.value);
    });
    new ResizeObserver(() => this.redraw()).observe(this.#canvas);
  }

  /** Draws at the browser's next frame, however often it is called until then. */
  redraw() {
    if (this.#drawPending) return;
    this.#drawPending = true;
    requestAnimationFrame(() => {
      this.#drawPending = false;
      this.#draw();
    });
  }

  /** Fits the view to the traffic, as soon as there is any. */
  refit() {
    this.#camera.steering = "refit";
    this.redraw();
  }

  /**
   * Selects a track and brings it into view.
   * @param {Track} track
   */
  show(track) {
    this.#chooseFrame(track.latest.frame);
    this.#choose({ track });
    const camera = this.#camera;
    if (camera.steering === "refit" || this.plan.overview) return;
    if (camera.fitting) camera.steering = "user";
    camera.centreOn(track.latest.x, track.latest.y);
  }

  get #units() {
    return this.unitChoice.units ?? this.#preset.units;
  }

  #draw() {
    const { picture, plan } = this;
    const camera = this.#camera;
    this.#showFrames();
    const tracks = picture.tracksIn(plan.frame);
    const preset = presetFor(picture.motion);
    // Another kind of traffic is on another scale.
    if (picture.status && preset !== this.#preset) {
      if (camera.steering === "widen") camera.steering = "refit";
      this.#preset = preset;
    }
    const units = this.#units;
    setText(element("units"), units.name);
    showStrip(picture, picture.timeIn(plan.frame), tracks);
    showSensorTable(picture.status);
    showPlotCard(plan.chosenPlot, picture.scanS());
    this.#lists.show(picture, units);
    element("list-events").hidden = !plan.zones.present && picture.events.length === 0;
    element("map-layer").hidden = !plan.map.present;
    element("panel").hidden = !picture.selected && picture.selectedId === undefined;
    // Only now, since all of those take room from the canvas.
    camera.view.width = this.#canvas.clientWidth;
    camera.view.height = this.#canvas.clientHeight;
    plan.map.place(picture.originOf(plan.frame));
    this.#moveView(tracks);

    setText(element("map-note"), plan.mapShown && camera.steering === "widen" ? plan.map.describeMisfit(camera.view) : "");
    plan.draw(tracks, { ...this.#preset, units });
    if (!element("panel").hidden) showPanel(picture, referenceOf(picture, plan.frame), units);
    this.#showFollowing();
    this.#showCursor();
  }

  #showFrames() {
    const frames = this.picture.frames();
    if (frames.length > 0 && !frames.includes(this.plan.frame)) this.#chooseFrame(frames[0]);
    this.#frameMenu.hidden = frames.length < 2;
    setOptions(this.#frameMenu, frames, this.plan.frame, (frame) => (frame ? `Unplaced radar ${frame}` : "Placed sensors"));
  }

  /** @param {string} frame */
  #chooseFrame(frame) {
    if (frame === this.plan.frame) return;
    this.plan.frame = frame;
    this.refit();
  }

  /** @param {Track[]} tracks */
  #moveView(tracks) {
    const { picture, plan } = this;
    const camera = this.#camera;
    if (camera.steering === "follow" && picture.selected) camera.centreOn(picture.selected.latest.x, picture.selected.latest.y);
    if (!camera.fitting || (plan.overview && camera.steering === "widen")) return;
    const believed = tracks.filter(({ latest }) => latest.status !== "tentative");
    const points = plan.overview?.outline(plan.frame) ?? (believed.length > 0 ? believed : tracks).map(({ latest }) => [latest.x, latest.y]);
    const sensors = picture.sensorsIn(plan.frame).flatMap(({ position_m: at }) => (at ? [at] : []));
    camera.hold(points, sensors, plan.map.bounds, this.#preset.leastSpanM);
    if (believed.length > 0 || plan.overview) camera.steering = "widen";
  }

  #toggleFollowing() {
    if (this.#camera.steering === "follow") this.#camera.steering = "user";
    else if (this.picture.selected) this.#camera.follow(this.picture.selected);
  }

  #showFollowing() {
    const { selected, selectedId } = this.picture;
    const following = this.#camera.steering === "follow";
    element("panel-follow").setAttribute("aria-pressed", String(following));
    setText(element("panel-follow"), following ? "Following" : "Follow");
    setText(element("following"), following ? `Following ${selected ? trackName(selected.latest) : `#${selectedId}`}` : "");
  }

  /** @param {Pick} pick */
  #choose({ track, plot, onPath }) {
    if (onPath) return this.source?.goTo(onPath.value.id, onPath.due);
    this.plan.chosenPlot = plot;
    this.redraw();
    if (plot || (track && track === this.picture.selected)) return;
    if (this.#camera.steering === "follow") this.#camera.steering = "user";
    this.picture.select(track);
    this.source?.onSelection();
  }

  /** @param {SceneEvent} event */
  #goToEvent({ trackId, time, offset, position }) {
    this.source?.goTo(trackId, time + offset);
    if (this.picture.selectedId === trackId) return;
    // The track has ended, and only the place can be shown.
    this.#camera.steering = "user";
    this.#camera.centreOn(...position);
    this.redraw();
  }

  #showCursor() {
    const place = this.#pointer && this.#camera.view.worldAt(...this.#pointer);
    setText(element("cursor"), place ? formatPlace(referenceOf(this.picture, this.plan.frame), ...place, this.#units) : "");
  }

  #savePicture() {
    const link = Object.assign(document.createElement("a"), { href: this.#canvas.toDataURL("image/png"), download: "radartrack.png" });
    link.click();
  }
}
