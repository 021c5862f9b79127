// What follows the # in the page's address: `find`, or a report's `t` and `track`.

// Browsers refuse a page that changes its address much more often.
const BOOKMARK_PAUSE_MS = 100;

export class Bookmark {
  /** @type {Record<string, string> | undefined} */
  #unsaved;
  #pausing = false;

  static read() {
    return new URLSearchParams(location.hash.slice(1));
  }

  /** @param {Record<string, string>} values */
  save(values) {
    this.#unsaved = values;
    if (!this.#pausing) this.#write();
  }

  #write() {
    this.#pausing = Boolean(this.#unsaved);
    if (!this.#unsaved) return;
    history.replaceState(null, "", Object.assign(new URL(location.href), { hash: String(new URLSearchParams(this.#unsaved)) }));
    this.#unsaved = undefined;
    setTimeout(() => this.#write(), BOOKMARK_PAUSE_MS);
  }
}
