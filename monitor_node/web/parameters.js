// The Parameters tab: every parameter that can be changed while the team plays, by node.

import { fillMenu, fillRows, find, sentence, write } from "./dom.js";

export class Parameters {
  #all = [];
  #send;

  constructor(send) {
    this.#send = send;
    find("#search").oninput = () => this.#show(true);
    find("#save").onclick = () => send({ do: "save_parameters" });
  }

  hear(parameters) {
    this.#all = parameters;
    this.#show(false);
  }

  #show(searched) {
    const words = find("#search").value.toLowerCase().split(" ").filter(Boolean);
    const found = this.#all.filter(({ node, name, help }) => words.every((word) => `${node} ${name} ${help}`.toLowerCase().includes(word)));
    fillRows(find("#nodes"), "#node-row", [...new Set(found.map(({ node }) => node))], (group, node) => {
      const own = found.filter((parameter) => parameter.node === node);
      write(find("summary", group), `${sentence(node)} (${own.length})`);
      if (searched || words.length) group.open = words.length > 0;
      fillRows(find("ul", group), "#parameter-row", own, (row, parameter) => this.#showRow(row, parameter));
    });
  }

  /** A field shows only what the node has confirmed, except while somebody types in it. */
  #showRow(row, { node, name, value, help, within, choices }) {
    write(find("b", row), name);
    write(find("small", row), within ? `${help}; ${within.join(" to ")}` : help);
    const [field, unused] = choices.length ? [find("select", row), find("input", row)] : [find("input", row), find("select", row)];
    [field.hidden, unused.hidden] = [false, true];
    fillMenu(find("select", row), choices.map((choice) => [choice, choice]));
    field.ariaLabel = `${node} ${name}`;
    if (document.activeElement !== field) field.value = value;
    field.onchange = () => {
      this.#send({ do: "set_parameter", node, name, value: field.value });
      field.value = value;
      field.blur();
    };
  }
}
