// The card of a scene that has had no plots.

/** @import { StreamLine } from "./live_stream.js" */
import { element, setText } from "./dom.js";
import { TOKEN_KEY } from "./live_stream.js";

/** @param {string} text */
function shellWord(text) {
  return /^[\w.:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * @param {StreamLine} line
 * @param {(scene: string) => void} open
 */
export function showEmptyScene({ scene, busy, status, grpc_port: port }, open) {
  element("empty").hidden = status.plots_accepted > 0;
  if (element("empty").hidden) return;
  const flags = `--server ${shellWord(`${location.hostname}:${port}`)}${location.protocol === "https:" ? " --tls" : ""}`;
  setText(element("empty-command"), `radartrack simulate | radartrack replay - ${flags} --scene=${shellWord(scene)}`);
  element("empty-token").hidden = !sessionStorage.getItem(TOKEN_KEY);
  element("empty-others").hidden = busy.length === 0;
  const list = element("busy-scenes");
  if (String(busy) === String([...list.children].map((button) => button.textContent))) return;
  list.replaceChildren(...busy.map((name) => {
    const button = Object.assign(document.createElement("button"), { textContent: name });
    button.addEventListener("click", () => open(name));
    return button;
  }));
}
