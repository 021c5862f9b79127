// The controls of a report's time: the slider, playing, stepping, and a time to type.

/** @import { Timed } from "./run.js" */
import { element, setText, typedElement } from "./dom.js";
import { DAY_S, formatTime, parseTime } from "./format.js";
import { onKey } from "./keys.js";

/** @typedef {{ offset: number, from: number, to: number }} Pass A stretch of the slider in which the log's clock runs on. */

// The slider rounds, and times have three decimals.
export const SLIDER_SLACK_S = 1e-3;

/** @param {Timed<unknown>[]} entries */
function passesOf(entries) {
  /** @type {Map<number, Pass>} */
  const passes = new Map();
  for (const { offset, due } of entries) {
    const pass = passes.get(offset) ?? { offset, from: due, to: due };
    passes.set(offset, Object.assign(pass, { from: Math.min(pass.from, due), to: Math.max(pass.to, due) }));
  }
  return [...passes.values()].sort((a, b) => a.from - b.from);
}

export class Transport {
  #slider = typedElement("slider", HTMLInputElement);
  #field = typedElement("time-field", HTMLInputElement);
  #passes;
  #scanS;
  #seek;
  #position = 0;
  /** The request for the next frame, while playing. */
  #playing = 0;

  /**
   * @param {Timed<unknown>[]} entries All that the recording holds.
   * @param {number} scanS
   * @param {(position: number) => void} seek It must call `show`.
   */
  constructor(entries, scanS, seek) {
    const passes = (this.#passes = passesOf(entries));
    this.#scanS = scanS;
    this.start = passes[0]?.from ?? 0;
    this.end = Math.max(this.start, ...passes.map(({ to }) => to));
    this.#seek = (/** @type {number} */ position) => seek(Math.min(this.end, Math.max(this.start, position)));
    setText(element("first-time"), formatTime(this.start - (passes[0]?.offset ?? 0)));
    setText(element("last-time"), formatTime(this.end - (passes.at(-1)?.offset ?? 0)));
    element("transport").hidden = false;
    this.#slider.max = String(this.end - this.start);
    this.#slider.addEventListener("input", () => this.#seek(this.start + this.#slider.valueAsNumber));
    this.#field.addEventListener("keydown", ({ key }) => this.#type(key));

    /** @type {[string, string[], () => void][]} A button, its keys, and what they do. */
    const commands = [
      ["play", [" "], () => (this.#playing ? this.#pause() : this.#play())],
      ["step-back", ["arrowleft", ","], () => this.#step(-1)],
      ["step-on", ["arrowright", "."], () => this.#step(1)],
    ];
    for (const [id, keys, command] of commands) {
      element(id).addEventListener("click", command);
      for (const key of keys) onKey(key, command);
    }
  }

  /**
   * @param {number} position
   * @param {number} time On the log's clock.
   */
  show(position, time) {
    this.#position = position;
    this.#slider.valueAsNumber = position - this.start;
    this.#field.placeholder = this.#slider.ariaValueText = formatTime(time, this.#scanS);
  }

  /** @param {string} key */
  #type(key) {
    const field = this.#field;
    field.setCustomValidity("");
    if (key !== "Enter" && key !== "Escape") return;
    const position = key === "Enter" ? this.#positionOf(field.value) : this.#position;
    if (position === undefined) {
      field.setCustomValidity(`Give a time from ${element("first-time").textContent} to ${element("last-time").textContent}`);
      return void field.reportValidity();
    }
    field.value = "";
    field.blur();
    this.#seek(position);
  }

  /**
   * Where the slider is at a time that the user has typed. Of several, it is the nearest.
   * @param {string} text
   */
  #positionOf(text) {
    const time = parseTime(text);
    if (!time) return undefined;
    return this.#passes
      .flatMap(({ offset, from, to }) => {
        // The clock that the user has read leaves out the fraction of a second.
        const days = time.anyDay ? Math.ceil((from - 1 - offset - time.seconds) / DAY_S) : 0;
        const position = time.seconds + days * DAY_S + offset;
        return position >= from - 1 && position <= to + 1 ? [position] : [];
      })
      .sort((a, b) => Math.abs(a - this.#position) - Math.abs(b - this.#position))
      .at(0);
  }

  /** @param {number} scans */
  #step(scans) {
    this.#pause();
    this.#seek(this.#position + scans * this.#scanS);
  }

  #play() {
    if (this.#position >= this.end - SLIDER_SLACK_S) this.#seek(this.start);
    let before = performance.now();
    const step = () => {
      const now = performance.now();
      // A tab that was hidden goes on from where it was.
      const elapsedS = Math.min(1, (now - before) / 1000);
      before = now;
      this.#seek(this.#position + Number(typedElement("speed", HTMLSelectElement).value) * elapsedS);
      if (this.#position < this.end) this.#playing = requestAnimationFrame(step);
      else this.#pause();
    };
    this.#playing = requestAnimationFrame(step);
    setText(element("play"), "Pause");
  }

  #pause() {
    cancelAnimationFrame(this.#playing);
    this.#playing = 0;
    setText(element("play"), "Play");
  }
}
