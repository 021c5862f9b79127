// The drawer beside the plan, which lists a recording's tracks or a scene's events.

/** @import { Units } from "./format.js" */
/** @import { SceneEvent } from "./messages.js" */
/** @import { Picture } from "./picture.js" */
/** @import { Life } from "./run.js" */
/** @import { Column } from "./table.js" */
import { element, setText, typedElement } from "./dom.js";
import { formatDistance, formatDuration, formatName, formatTime, mmsiDigits, modeACode, trackName } from "./format.js";
import { SortedTable } from "./table.js";

/**
 * @param {Units} units
 * @param {number} scanS
 * @returns {Column<Life>[]}
 */
function trackColumns(units, scanS) {
  const duration = (/** @type {Life} */ { first, last }) => last.due - first.due;
  return [
    { heading: "Id", text: ({ id }) => `#${id}`, rank: ({ id }) => id },
    { heading: "Name", text: ({ last }) => last.value.callsign || mmsiDigits(last.value) || modeACode(last.value) },
    { heading: "Class", text: ({ last }) => last.value.targetClass },
    { heading: "Start", text: ({ first }) => formatTime(first.value.time, scanS), rank: ({ first }) => first.due },
    { heading: "Lasts", text: (life) => formatDuration(duration(life)), rank: duration },
    { heading: "Path", text: ({ lengthM }) => formatDistance(lengthM, units), rank: ({ lengthM }) => lengthM },
    { heading: "End", text: ({ ending }) => ending },
  ];
}

/**
 * @param {Picture} picture
 * @param {Units} units
 * @returns {Column<SceneEvent>[]}
 */
function eventColumns(picture, units) {
  /** @param {number} id */
  const nameOf = (id) => {
    const update = picture.run?.lives.get(id)?.last.value ?? picture.tracks.get(id)?.latest;
    return update ? trackName(update) : `#${id}`;
  };
  return [
    { heading: "Time", text: ({ time }) => formatTime(time, picture.scanS()), rank: ({ sequence }) => sequence },
    { heading: "Track", text: ({ trackId }) => nameOf(trackId) },
    { heading: "Event", text: ({ kind }) => kind },
    { heading: "At", text: ({ name, otherId }) => name || (otherId === null ? "" : nameOf(otherId)) },
    { heading: "How", text: ({ reason, direction, distance }) => (distance === null ? formatName(reason || direction) : formatDistance(distance, units)) },
  ];
}

export class Lists {
  /** @type {"tracks" | "events" | undefined} */
  #open;
  /** @type {unknown[]} What the open list was made from. */
  #shown = [];
  #tracks;
  #events;

  /**
   * @param {(life: Life) => void} chooseTrack
   * @param {(event: SceneEvent) => void} chooseEvent
   */
  constructor(chooseTrack, chooseEvent) {
    this.#tracks = new SortedTable(typedElement("track-table", HTMLTableElement), chooseTrack, 1);
    this.#events = new SortedTable(typedElement("event-table", HTMLTableElement), chooseEvent, -1);
  }

  /** @param {"tracks" | "events" | undefined} list It is closed if it is open. */
  toggle(list) {
    this.#open = list === this.#open ? undefined : list;
  }

  /**
   * @param {Picture} picture
   * @param {Units} units
   */
  show(picture, units) {
    const open = this.#open;
    element("drawer").hidden = !open;
    element("track-table").hidden = open !== "tracks";
    element("event-table").hidden = open !== "events";
    const sources = [open, units, open === "events" && picture.events];
    if (sources.every((source, i) => source === this.#shown[i])) return;
    this.#shown = sources;
    setText(element("drawer-name"), open === "tracks" ? "Tracks" : "Events");
    if (open === "tracks") this.#tracks.show(trackColumns(units, picture.scanS()), picture.run?.confirmed ?? []);
    if (open === "events") this.#events.show(eventColumns(picture, units), picture.events);
  }
}
