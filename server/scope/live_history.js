// Asks the server for what happened before the page opened. server/http/scope_history.h answers.

/** @import { EventRow, Row } from "./messages.js" */
/** @import { Picture } from "./picture.js" */
import { fetchWithToken } from "./live_stream.js";
import { decodeEvent, decodeRow } from "./messages.js";
import { MAX_HISTORY } from "./picture.js";
import { CROWD } from "./plan.js";
import { presetFor } from "./presets.js";
import { TRAIL_IN_LEADERS } from "./traffic.js";

const MAX_HISTORY_PAGES = 8;
const TRAIL_UPDATES = 12_000;
const MAX_LIVE_EVENTS = 1000;
const PAST_EVENTS_S = 3600;

/** The past of one connection to a scene. If a query fails, the picture goes without its answer. */
export class LiveHistory {
  #scene;
  #picture;
  #signal;
  #redraw;
  #eventsAsked = 0;
  #askingForEvents = false;

  /**
   * @param {string} scene
   * @param {Picture} picture
   * @param {AbortSignal} signal
   * @param {() => void} redraw
   */
  constructor(scene, picture, signal, redraw) {
    this.#scene = scene;
    this.#picture = picture;
    this.#signal = signal;
    this.#redraw = redraw;
    picture.events = [];
  }

  fetchTrails() {
    const { motion, time, tracks } = this.#picture;
    if (time === null || tracks.size === 0 || tracks.size > CROWD) return;
    const trailS = Math.min(TRAIL_IN_LEADERS * presetFor(motion).leaderS, (TRAIL_UPDATES / tracks.size) * this.#picture.scanS());
    this.#fetchUpdates({ from_time_s: time - trailS });
  }

  fetchSelected() {
    const latest = this.#picture.selected?.latest;
    if (latest) this.#fetchUpdates({ track_ids: [latest.id], from_time_s: latest.time - 2 * MAX_HISTORY * this.#picture.scanS() });
  }

  /** Fetches the events that the scene has raised since the last call. */
  async fetchEvents() {
    const picture = this.#picture;
    const raised = picture.status?.events ?? 0;
    if (this.#askingForEvents || raised === this.#eventsAsked) return;
    this.#askingForEvents = true;
    const last = picture.events.at(-1);
    const now = picture.time ?? 0;
    // Events are in the order of their updates, whose times may be out of order by a few scans.
    const from = last ? Math.min(last.time, now) - 10 * picture.scanS() : raised > MAX_LIVE_EVENTS ? now - PAST_EVENTS_S : undefined;
    const { events } = await this.#query({ events: true, from_time_s: from });
    this.#askingForEvents = false;
    this.#eventsAsked = raised;
    const fresh = events.map((row) => decodeEvent(row)).filter(({ sequence }) => sequence > (last?.sequence ?? 0));
    if (fresh.length === 0 || this.#signal.aborted) return;
    picture.events = picture.events.concat(fresh).slice(-MAX_LIVE_EVENTS);
    this.#redraw();
  }

  /** @param {object} request */
  async #fetchUpdates(request) {
    const { updates } = await this.#query(request);
    if (this.#signal.aborted) return;
    this.#picture.applyPast(updates.map(decodeRow));
    this.#redraw();
  }

  /**
   * @param {object} request A GetHistoryRequest.
   * @returns {Promise<{ updates: Row[], events: EventRow[] }>}
   */
  async #query(request) {
    const pages = [];
    do {
      /** @type {string} */
      const query = JSON.stringify({ ...request, page_token: pages.at(-1)?.next });
      pages.push(await fetchWithToken("scope/history", { scene: this.#scene, query }, this.#signal)
        .then((response) => response.json()).catch(() => ({ updates: [], events: [] })));
    } while (pages.at(-1).next && pages.length < MAX_HISTORY_PAGES);
    return { updates: pages.flatMap((page) => page.updates), events: pages.flatMap((page) => page.events) };
  }
}
