// Feeds the scope from the server that served the page, and reconnects for as long as it is open.

/** @import { StreamLine } from "./live_stream.js" */
/** @import { Update } from "./messages.js" */
/** @import { Scope } from "./scope.js" */
import { Bookmark } from "./bookmark.js";
import { element, setBanner, setLinkState, setOptions, setText, typedElement } from "./dom.js";
import { showEmptyScene } from "./empty_scene.js";
import { LiveHistory } from "./live_history.js";
import { Refusal, TOKEN_KEY, readStream } from "./live_stream.js";
import { decodePlot, decodeRow } from "./messages.js";
import { findMatches, listenForSearches } from "./search.js";

const IDLE_S = 10;
const RETRY_MS = { first: 500, longest: 5000 };

/**
 * What a target is known by, whatever its track's id, or else nothing.
 * @param {Update} update
 */
function identityOf({ modeS, mmsi, callsign }) {
  return modeS ?? mmsi ?? (callsign || undefined);
}

/**
 * A live page hears of a plot only through the track that it fed.
 * @param {Update} update
 * @param {[number, number]} place
 */
function plotOf({ time, frame, status, id }, [x, y]) {
  const [fate, reason] = status === "tentative" ? ["waiting", "its track is not confirmed yet"] : ["tracked", "updated the track"];
  return decodePlot([time, x, y, frame, "", fate, reason, id, null]);
}

export class LiveSource {
  #scope;
  #menu = typedElement("scene", HTMLSelectElement);
  /** If it is empty, the server chooses one that the token may read. */
  #scene = new URLSearchParams(location.search).get("scene") ?? "";
  #connection = new AbortController();
  #retryMs = RETRY_MS.first;
  /** @type {LiveHistory | undefined} */
  #history;
  /** @type {string | undefined} */
  #epoch;
  /** @type {string | undefined} The epoch in which the selected track had its id. */
  #selectedIn;
  #sought = Bookmark.read().get("find");

  /** @param {Scope} scope */
  constructor(scope) {
    this.#scope = scope;
    scope.source = this;
    this.#menu.hidden = false;
    this.#showScenes([]);
    this.#menu.addEventListener("change", () => this.#openScene(this.#menu.value));
    element("sign-in").addEventListener("submit", (event) => {
      event.preventDefault();
      const field = typedElement("token", HTMLInputElement);
      sessionStorage.setItem(TOKEN_KEY, field.value.trim());
      field.value = "";
      element("sign-in").hidden = true;
      this.connect();
    });
    listenForSearches(() => this.#candidates(), "No such track now");
    addEventListener("hashchange", () => (this.#sought = Bookmark.read().get("find")));
    setLinkState("connecting");
  }

  /** Opens the chosen scene's stream, in place of any other. */
  async connect() {
    this.#connection.abort();
    const connection = (this.#connection = new AbortController());
    this.#history = undefined;
    /** @type {Refusal | undefined} */
    let refusal;
    try {
      await readStream(this.#scene, connection, (line) => this.#take(line));
    } catch (error) {
      // A fetch fails with a TypeError, or a DOMException if it is aborted.
      if (error instanceof Refusal) refusal = error;
      else if (!(error instanceof TypeError || error instanceof DOMException)) reportError(error);
    }
    if (connection !== this.#connection) return;
    connection.abort();
    setLinkState("offline");
    element("empty").hidden = true;
    if (refusal?.status === 401 || (refusal?.status === 403 && sessionStorage.getItem(TOKEN_KEY))) {
      return this.#askForToken(refusal.message);
    }
    setBanner(refusal ? `The server refused: ${refusal.message}. Trying again…` : "Connection lost: this picture is frozen. Reconnecting…");
    setTimeout(() => connection === this.#connection && this.connect(), this.#retryMs);
    this.#retryMs = Math.min(2 * this.#retryMs, RETRY_MS.longest);
  }

  /** @param {number} trackId */
  goTo(trackId) {
    const track = this.#scope.picture.tracks.get(trackId);
    if (track) this.#scope.show(track);
  }

  onSelection() {
    this.#selectedIn = this.#epoch;
    this.#history?.fetchSelected();
  }

  #candidates() {
    return [...this.#scope.picture.tracks.values()]
      .sort((a, b) => Number(a.latest.status === "tentative") - Number(b.latest.status === "tentative"))
      .map(({ latest }) => ({ names: [latest], span: () => "", choose: () => this.goTo(latest.id) }));
  }

  /** @param {string} scene */
  #openScene(scene) {
    this.#scene = scene;
    history.replaceState(null, "", `?scene=${encodeURIComponent(scene)}`);
    this.#scope.picture.clear();
    this.#scope.picture.select(undefined);
    this.#scope.plan.chosenPlot = undefined;
    this.#scope.refit();
    this.connect();
  }

  /** @param {StreamLine} line */
  #take(line) {
    const { restart, status, updates, map, shapes, epoch } = line;
    const { picture, plan } = this.#scope;
    if (map !== undefined) {
      plan.map.set(map);
      this.#scope.unitChoice.openScene((this.#scene = line.scene));
    }
    if (shapes) plan.zones.set(shapes);
    if (restart) {
      picture.clear();
      // The server may have given the id to another target.
      picture.selectedId = this.#history = undefined;
    }
    const changed = restart || shapes || updates.length > 0 || JSON.stringify(status) !== JSON.stringify(picture.status);
    for (const update of updates.map(decodeRow)) {
      picture.apply(update);
      if (update.plot) picture.addPlot(plotOf(update, update.plot));
    }
    picture.applyStatus(status);
    if (epoch && !this.#history) this.#startHistory(epoch);
    this.#history?.fetchEvents();
    if (this.#history) this.#findSelection();
    if (changed) this.#scope.redraw();

    this.#retryMs = RETRY_MS.first;
    this.#showScenes(line.scenes);
    setBanner("");
    setLinkState((line.clock_stood_s ?? Infinity) > IDLE_S ? "idle" : "live");
    showEmptyScene(line, (scene) => this.#openScene(scene));
  }

  /** @param {string} epoch That of a snapshot which is now whole. */
  #startHistory(epoch) {
    this.#epoch = epoch;
    this.#history = new LiveHistory(this.#scene, this.#scope.picture, this.#connection.signal, () => this.#scope.redraw());
    this.#history.fetchTrails();
  }

  /** Selects the track that the address asks for, or that was selected before a restart, once it is there. */
  #findSelection() {
    const { picture } = this.#scope;
    const [match] = this.#sought ? findMatches(this.#candidates(), this.#sought) : [];
    if (match) this.#sought = null;
    match?.choose();
    const before = picture.selectedId === undefined && picture.selected?.latest;
    if (!before) return;
    const track = this.#selectedIn === this.#epoch ? picture.tracks.get(before.id)
      : identityOf(before) !== undefined && [...picture.tracks.values()].find(({ latest }) => identityOf(latest) === identityOf(before));
    if (!track) return;
    picture.select(track);
    this.onSelection();
  }

  /** @param {string[]} scenes */
  #showScenes(scenes) {
    const chosen = this.#scene || "default";
    setOptions(this.#menu, [...new Set([...scenes, chosen])], chosen, (name) => name);
  }

  /** @param {string} reason */
  #askForToken(reason) {
    const tried = sessionStorage.getItem(TOKEN_KEY) !== null;
    sessionStorage.removeItem(TOKEN_KEY);
    setBanner("");
    setText(element("sign-in-problem"), tried ? `The token was refused: ${reason}.` : "Give one with the role read. This tab keeps it until it is closed.");
    element("sign-in").hidden = false;
    element("token").focus();
  }
}
