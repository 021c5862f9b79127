/** @import { Units } from "./format.js" */
import { METRIC, NAUTICAL } from "./format.js";

/** The units that the user has chosen for each scene, which the browser keeps. */
export class UnitChoice {
  #key = "";
  /** @type {Units | undefined} */
  units;

  /** @param {string} scene */
  openScene(scene) {
    this.#key = `radartrack-units ${scene}`;
    const name = browserStorage()?.getItem(this.#key);
    this.units = [METRIC, NAUTICAL].find((units) => units.name === name);
  }

  /** @param {Units} units */
  choose(units) {
    this.units = units;
    browserStorage()?.setItem(this.#key, units.name);
  }
}

/** A page in a notebook's frame is refused it. */
function browserStorage() {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}
