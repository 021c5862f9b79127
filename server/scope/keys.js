// The keys that work wherever the focus is, but for a field that is being typed in.

const TYPED_IN = "#search, #token, #time-field, dialog *";
// A control that has the focus keeps the keys that work it.
/** @type {Record<string, string | undefined>} */
const OWN_KEYS = { " ": "[type=checkbox]", arrowleft: "select", arrowright: "select" };

/**
 * @param {string} key In lower case.
 * @param {() => void} action
 */
export function onKey(key, action) {
  /** @param {KeyboardEvent} event */
  const listener = (event) => {
    if (event.key.toLowerCase() !== key || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target instanceof Element && event.target.matches(`${TYPED_IN}, ${OWN_KEYS[key] ?? TYPED_IN}`)) return;
    event.preventDefault();
    if (event.type === "keydown") action();
  };
  document.addEventListener("keydown", listener);
  // Space presses a button as it comes up.
  document.addEventListener("keyup", listener);
}

/** Takes the focus from a menu or a checkbox that was changed with a mouse or a finger. */
export function freeKeysAfterPointer() {
  let pointing = true;
  document.addEventListener("pointerdown", () => (pointing = true));
  document.addEventListener("keydown", ({ key }) => (pointing &&= key !== "Tab"), true);
  document.addEventListener("change", ({ target }) => {
    if (pointing && target instanceof HTMLElement && target.matches("select, [type=checkbox]")) target.blur();
  });
}
