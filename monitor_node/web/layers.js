// The layer switches. The choice is this browser's own, and is remembered.

import { fillRows, find, sentence, write } from "./dom.js";

const ROLES = "roles"; // drawn by the page itself
const AT_FIRST = [ROLES, "action", "ball path", "routes", "trajectories"];
const STORE = "layers/1";

export class Layers {
  #chosen = new Set(remembered() ?? AT_FIRST);
  #offered = null;
  #drawings = new Map();
  #changed;

  /** `changed` is called when other layers are to be watched. */
  constructor(changed) {
    this.#changed = changed;
  }

  get showRoles() {
    return this.#chosen.has(ROLES);
  }

  /** What is drawn on the layers that are switched on. */
  get drawings() {
    return this.watched.flatMap((name) => this.#drawings.get(name) ?? []);
  }

  /** The names of the layers that are offered and switched on. */
  get watched() {
    return this.#offered?.filter((name) => this.#chosen.has(name)) ?? [];
  }

  hear(name, drawing) {
    this.#drawings.set(name, drawing);
  }

  offer(names) {
    if (JSON.stringify(names) === JSON.stringify(this.#offered)) return;
    this.#offered = names;
    this.#show();
  }

  #show() {
    this.#changed();
    fillRows(find("#layers"), "#family-row", families([...new Set([ROLES, ...this.#offered])]), (row, family) =>
      fillRows(row, "#layer-row", family, (button, name) => {
        write(button, name === family[0] ? sentence(name) : name.slice(family[0].length + 1));
        Object.assign(button, { ariaLabel: sentence(name), onclick: () => this.#toggle(name) });
        button.setAttribute("aria-pressed", this.#chosen.has(name));
      }),
    );
  }

  #toggle(name) {
    if (!this.#chosen.delete(name)) this.#chosen.add(name);
    this.#drawings.delete(name);
    this.#show();
    try {
      localStorage.setItem(STORE, JSON.stringify([...this.#chosen]));
    } catch {
      // A private window may have no storage. The choice then lasts as long as the page.
    }
  }
}

/** Returns sorted names in groups: "pass map C1" is a part of "pass map". */
function families(names) {
  const groups = [];
  for (const name of names) {
    if (groups.length && name.startsWith(`${groups.at(-1)[0]} `)) groups.at(-1).push(name);
    else groups.push([name]);
  }
  return groups;
}

function remembered() {
  try {
    const names = JSON.parse(localStorage.getItem(STORE));
    return Array.isArray(names) ? names : null;
  } catch {
    return null;
  }
}
