// The selected robot: its health, what it is to do and why, and the faults that the built-in field can give it.

import { announce, fillMenu, fillRows, find, sentence, write } from "./dom.js";
import { troublesOf } from "./panels.js";

export class Inspector {
  /** The selected robot's `{ color, id }`, or null. */
  selected = null;
  #changed;

  /** `changed` is called when the selection changes. */
  constructor(send, changed) {
    this.#changed = changed;
    find("#deselect").onclick = () => this.select(null);
    find("#mend").onclick = () => send({ do: "fault", ...this.selected, fault: "" });
    find("#break").onchange = ({ target }) => {
      if (target.value) send({ do: "fault", ...this.selected, fault: target.value });
      target.value = "";
      target.blur();
    };
  }

  select(robot) {
    this.selected = robot;
    find("#inspector").hidden = !robot;
    find("#hint").hidden = Boolean(robot);
    this.#changed();
  }

  showStatus({ game, robots, reports, controls: { faults, driven, is_replay } }) {
    if (!this.selected) return;
    const { color, id } = this.selected;
    const ours = color === game.color;
    find("#inspector").className = color;
    write(find("#inspector .id"), id);
    write(find("#inspector h3 .name"), `${ours ? "Robot" : "Opponent"} ${id}`);

    const troubles = troublesOf(robots.find((robot) => robot.id === id) ?? { speed: null });
    find("#robot-health").className = `lamp ${troubles.length ? "warn" : ""}`;
    announce(find("#robot-health"), ours ? sentence(troubles.join(" · ") || "healthy") : "");

    find("#drive").hidden = !ours || is_replay;
    find("#give-back").hidden = !(ours && driven.includes(id));
    find("#break").hidden = find("#mend").hidden = !faults.length;
    fillMenu(find("#break"), [["", "Break…"], ...faults.map((fault) => [fault, sentence(fault)])]);
    const given = reports.find((report) => report.name === "simulator: faults")?.values[`${color} ${id}`];
    announce(find("#given-faults"), given ? `Broken in the simulator: ${given.replaceAll("_", " ")}` : "");
  }

  /** Shows one block for each source of choices. What a later source does otherwise than the first stands out. */
  showReasons(sources, ourColor) {
    const blocks = this.selected?.color === ourColor ? sources : [];
    const first = blocks[0] && factsOf(blocks[0].reasons, this.selected.id);
    fillRows(find("#reasons"), "#reasons-row", blocks, (block, { title, style, reasons }) => {
      block.className = style;
      announce(find("h2", block), title);
      const facts = Object.entries(factsOf(reasons, this.selected.id));
      fillRows(find("dl", block), "#fact-row", facts, (row, [name, value]) => {
        write(find("dt", row), name);
        write(find("dd", row), value);
        row.classList.toggle("differs", name in first && first[name] !== value);
      });
      showOptions(find(".options", block), reasons?.robots[this.selected.id]?.options ?? []);
    });
  }
}

/** Returns the rows of one block, as values by their names. */
function factsOf(reasons, id) {
  if (!reasons) return { Status: "Working it out…" };
  if (!reasons.robots[id]) return { Role: "None" };
  const { role, skill, target, kick, route, held_back_by } = reasons.robots[id];
  return {
    Play: sentence(reasons.play),
    Role: sentence(role) || "–",
    Skill: sentence(skill ?? "") || "–",
    Target: target ? `(${target.map(twoDecimals).join(", ")}) m` : "None",
    Kick: kick ? `${kick.chip ? "Chip" : "Straight"}, ${kick.speed?.toFixed(1)} m/s` : "None",
    Route: route.length > 1 ? `${lengthOf(route).toFixed(1)} m` : "None",
    "Held back by": held_back_by === null ? "–" : sentence(held_back_by) || "Nothing",
  };
}

function showOptions(list, options) {
  const best = Math.max(...options.map(({ score }) => score), Number.MIN_VALUE);
  const sorted = [...options].sort((a, b) => b.score - a.score);
  fillRows(list, "#option-row", sorted, (row, { name, score, chosen }) => {
    row.className = chosen ? "chosen" : "";
    write(find(".name", row), `${chosen ? "✓ " : ""}${sentence(name)}`);
    write(find("b", row), score?.toFixed(3) ?? "–");
    find("i", row).style.width = `${(100 * Math.max(score, 0)) / best}%`;
  });
}

const twoDecimals = (number) => number?.toFixed(2) ?? "–";

const lengthOf = (route) => route.slice(1).reduce((sum, [x, y], last) => sum + Math.hypot(x - route[last][0], y - route[last][1]), 0);
