// The page's elements. Text from the data reaches them only as text nodes, never as markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function typedElement(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`The page has no ${type.name} #${id}`);
  return found;
}

/** @param {string} id */
export function element(id) {
  return typedElement(id, HTMLElement);
}

/**
 * Leaves an unchanged text alone, so that it costs no layout and can be selected.
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * Fills a description list.
 * @param {HTMLElement} list
 * @param {string[][]} facts A term and its value each.
 */
export function setFacts(list, facts) {
  const texts = facts.flat();
  if (list.children.length !== texts.length) {
    list.replaceChildren(...texts.map((_, i) => document.createElement(i % 2 ? "dd" : "dt")));
  }
  texts.forEach((text, i) => setText(list.children[i], text));
}

/**
 * Fills a menu. An unchanged one is left alone, since it may be open.
 * @param {HTMLSelectElement} menu
 * @param {string[]} values
 * @param {string} chosen
 * @param {(value: string) => string} describe
 */
export function setOptions(menu, values, chosen, describe) {
  if (menu.length !== values.length || values.some((value, i) => menu.options[i].value !== value)) {
    menu.replaceChildren(...values.map((value) => new Option(describe(value), value)));
  }
  if (menu.value !== chosen) menu.value = chosen;
}

/** @param {string} text What the user must know before trusting the picture, or nothing. */
export function setBanner(text) {
  setText(element("banner"), text);
  element("banner").hidden = !text;
}

/** @param {"connecting" | "live" | "idle" | "offline" | "recorded"} state */
export function setLinkState(state) {
  setText(element("link"), state);
  element("link").dataset.state = state;
  document.body.classList.toggle("stale", state === "offline");
}
