/** @import { Update } from "./messages.js" */
import { element, typedElement } from "./dom.js";
import { mmsiDigits, modeACode, modeSAddress, trackName } from "./format.js";
import { onKey } from "./keys.js";

/**
 * A track that can be searched for.
 * @typedef {object} Candidate
 * @property {Update[]} names Its updates that differ in identity, at least one.
 * @property {() => string} span When it was on the picture, or nothing.
 * @property {() => void} choose
 */

const MAX_MATCHES = 12;

/** @param {Update} update */
function searchKeys(update) {
  return [update.callsign.toUpperCase(), `${update.id}`, `#${update.id}`, modeACode(update), modeSAddress(update), mmsiDigits(update),
    ...update.labels.map(([, value]) => value.toUpperCase())];
}

/**
 * Those whose callsign, id, Mode A code, Mode S address, MMSI or label holds `text`, whole matches first.
 * @param {Candidate[]} candidates
 * @param {string} text
 */
export function findMatches(candidates, text) {
  const query = text.trim().toUpperCase();
  /** @type {(test: (key: string) => boolean) => Candidate[]} */
  const having = (test) => candidates.filter(({ names }) => names.some((update) => searchKeys(update).some(test)));
  return query ? [...new Set([...having((key) => key === query), ...having((key) => key.includes(query))])] : [];
}

/**
 * Lists matches under the search field as the user types. Enter chooses the first, and Escape none.
 * @param {() => Candidate[]} candidates
 * @param {string} noMatch
 */
export function listenForSearches(candidates, noMatch) {
  const field = typedElement("search", HTMLInputElement);
  const list = element("matches");

  const close = () => {
    field.value = "";
    field.blur();
    refresh();
  };

  /** @param {Candidate} candidate */
  const buttonFor = ({ names, span, choose }) => {
    const update = names[names.length - 1];
    const name = trackName(update);
    const button = document.createElement("button");
    button.textContent = [...new Set([name, `#${update.id}`, modeACode(update), span()])].filter(Boolean).join("  ");
    button.addEventListener("click", () => {
      close();
      choose();
    });
    return button;
  };

  const refresh = () => {
    list.hidden = !field.value.trim();
    const matches = findMatches(candidates(), field.value);
    const more = matches.length > MAX_MATCHES ? [`and ${matches.length - MAX_MATCHES} more`] : [];
    list.replaceChildren(...(matches.length > 0 ? [...matches.slice(0, MAX_MATCHES).map(buttonFor), ...more] : [noMatch]));
  };

  field.addEventListener("input", refresh);
  field.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") close();
    if (key !== "Enter") return;
    refresh();
    list.querySelector("button")?.click();
  });
  onKey("/", () => field.focus());
}
