// Feeds the scope from the recording inside a report. core/formats/scope/recording.h writes it.

/** @import { RawShape } from "./map_shapes.js" */
/** @import { EventRow, PlotRow, Row, Status } from "./messages.js" */
/** @import { Scope } from "./scope.js" */
/** @import { Candidate } from "./search.js" */
/** @import { RawZone } from "./zones.js" */
import { Bookmark } from "./bookmark.js";
import { element, setBanner, setFacts, setLinkState, setText, typedElement } from "./dom.js";
import { formatTime } from "./format.js";
import { onKey } from "./keys.js";
import { decodeEvent, decodePlot, decodeRow } from "./messages.js";
import { FADE_IN_LEADERS, showFateKey } from "./plots.js";
import { presetFor } from "./presets.js";
import { Reel } from "./reel.js";
import { Run, countDue } from "./run.js";
import { findMatches, listenForSearches } from "./search.js";
import { SLIDER_SLACK_S, Transport } from "./transport.js";

/**
 * Each entry starts with the offset from its time to the slider's, which grows where the log's
 * clock jumps back.
 * @typedef {object} Recording
 * @property {string} title
 * @property {string} thinning What was left out, or nothing.
 * @property {RawShape[] | null} map
 * @property {RawZone[]} shapes
 * @property {string[][]} summary
 * @property {[number, PlotRow][]} plots In no order.
 * @property {[number, EventRow][]} events
 * @property {[number, Row][]} updates
 * @property {[number, Status][]} statuses
 */

/**
 * @param {string} packed JSON, deflated, in base 64.
 * @returns {Promise<Recording>}
 */
export function unpackRecording(packed) {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

export class RecordedSource {
  #scope;
  #updates;
  #statuses;
  #plots;
  #run;
  #transport;
  #bookmark = new Bookmark();
  #banner;
  /** @type {Candidate[]} */
  #candidates;

  /**
   * @param {Scope} scope
   * @param {Recording} recording
   */
  constructor(scope, { title, thinning, map, shapes, summary, updates, statuses, plots, events }) {
    const { picture } = (this.#scope = scope);
    scope.source = this;
    scope.plan.map.set(map);
    scope.plan.zones.set(shapes);
    scope.unitChoice.openScene(title);
    this.#updates = new Reel(updates.map(([offset, row]) => [offset, decodeRow(row)]), (update) => update.time);
    this.#statuses = new Reel(statuses, (status) => status.time_s ?? 0);
    this.#plots = plots.map(([offset, row]) => ({ offset, due: row[0] + offset, value: decodePlot(row) })).sort((a, b) => a.due - b.due);
    this.#run = picture.run = new Run(this.#updates.entries, this.#plots.map(({ value }) => value), statuses.at(-1)?.[1].motion);
    picture.events = events.map(([offset, row]) => decodeEvent(row, offset));
    picture.position = Infinity;

    // The last status has the best estimate of the scan.
    picture.status = statuses.at(-1)?.[1] ?? null;
    const scanS = picture.scanS();
    // At ten times, a walker would cross the room in half a second.
    if (presetFor(picture.motion).leaderS < 5) typedElement("speed", HTMLSelectElement).value = "1";
    const timed = [...this.#updates.entries, ...this.#statuses.entries.filter(({ value }) => value.time_s !== null)];
    this.#transport = new Transport(this.#run.confirmed.length > 0 ? timed : [...timed, ...this.#plots], scanS, (position) => this.#seek(position));
    this.#candidates = [...this.#run.confirmed, ...[...this.#run.lives.values()].filter((life) => !life.confirmed)].map((life) => ({
      names: life.names,
      span: () => [life.first, life.last].map(({ value }) => formatTime(value.time).replace(/^\S+ (?=\d\d:)/, "")).join("–"),
      choose: () => this.goTo(life.id, life.middle.due),
    }));
    listenForSearches(() => this.#candidates, "No such track in this run");

    document.title = `${title} · radartrack`;
    setText(element("log-name"), title);
    setFacts(element("summary-facts"), summary);
    this.#banner = summary.find(([term]) => term === "Advice")?.[1] ?? thinning;
    setLinkState("recorded");
    showFateKey([...new Set(this.#run.plots.map(({ fate }) => fate))].sort());
    for (const id of ["log-name", "show-summary", "list-tracks", "paths-layer"]) element(id).hidden = false;
    // With no track, the plots are all that there is to see.
    typedElement("show-paths", HTMLInputElement).checked = this.#run.confirmed.length === 0;
    onKey("p", () => element("show-paths").click());
    element("show-summary").addEventListener("click", () => typedElement("summary", HTMLDialogElement).showModal());
    addEventListener("hashchange", () => this.open());
  }

  /** Shows what the address asks for, or else the middle of the recording: at its start, no track has formed yet. */
  open() {
    const asked = Bookmark.read();
    const sought = asked.get("find");
    const [match] = findMatches(this.#candidates, sought ?? "");
    setBanner(sought && !match ? `This run has no track "${sought}". ${this.#banner}` : this.#banner);
    if (match) return match.choose();
    const { entries } = this.#updates;
    const { start, end } = this.#transport;
    const position = parseFloat(asked.get("t") ?? "");
    this.#scope.picture.selectedId = this.#run.lives.get(parseInt(asked.get("track") ?? ""))?.id;
    this.#seek(position >= start - SLIDER_SLACK_S && position <= end + SLIDER_SLACK_S ? position : entries[entries.length >> 1]?.due ?? end);
    if (this.#scope.picture.selected) this.#scope.show(this.#scope.picture.selected);
  }

  /**
   * @param {number} trackId
   * @param {number} position
   */
  goTo(trackId, position) {
    const life = this.#run.lives.get(trackId);
    // In a thinned recording, the track's first update may come after an event of it.
    this.#seek(Math.max(position, life?.entries[0].due ?? position));
    const track = this.#scope.picture.tracks.get(trackId) ?? life?.trackAt(this.#scope.picture.position);
    if (track) this.#scope.show(track);
  }

  onSelection() {
    const { position, selectedId } = this.#scope.picture;
    this.#bookmark.save({ t: (position - SLIDER_SLACK_S).toFixed(3), ...(selectedId !== undefined && { track: String(selectedId) }) });
  }

  /** @param {number} position */
  #seek(position) {
    const { picture } = this.#scope;
    const due = position + SLIDER_SLACK_S;
    if (due < picture.position) {
      picture.clear();
      picture.selected = undefined;
      this.#updates.rewind();
      this.#statuses.rewind();
    }
    const offset = Math.max(
      this.#updates.playTo(due, (update) => picture.apply(update)),
      this.#statuses.playTo(due, (status) => picture.applyStatus(status)),
    );
    picture.position = due;
    picture.time = position - offset;
    const id = picture.selectedId;
    picture.selected = id === undefined ? undefined : this.#run.lives.get(id)?.trackAt(due);
    // The track on the picture may have been given less than a whole history.
    const shown = id === undefined ? undefined : picture.tracks.get(id);
    if (shown) picture.selected = Object.assign(shown, picture.selected);
    const fadeS = FADE_IN_LEADERS * presetFor(picture.motion).leaderS;
    picture.plots = this.#run.plots.slice(countDue(this.#plots, due - fadeS), countDue(this.#plots, due));
    this.#transport.show(position, picture.time);
    this.onSelection();
    this.#scope.redraw();
  }
}
