// Two plots over the last seconds: a robot's commanded and seen speed, and a number that a stage offers.

import { fillMenu, find, write } from "./dom.js";

const SPAN = 10; // seconds
const MARGIN = { left: 40, right: 8, top: 10, bottom: 20 }; // pixels
const [COMMANDED, SEEN, NUMBER, RULE, LABEL] = ["#ffb454", "#45d68c", "#c9a0ff", "#232e3b", "#93a2b4"];

export class Plots {
  #samples = [];
  #wanted = null; // the id to plot from the next sample on
  #names = new Set(); // of every number so far, so that one stays on the menu while its play rests

  constructor(changed) {
    find("#plot-robot").onchange = find("#plot-number").onchange = changed;
  }

  /** Adds a sample. After a jump back in a recording, those that lie ahead are dropped. */
  hear(sample) {
    this.#samples = this.#samples.filter(({ time }) => sample.time - SPAN < time && time < sample.time);
    this.#samples.push({ ...sample, numbers: new Map(sample.numbers) });
    for (const [name] of sample.numbers) this.#names.add(name);
    fillMenu(find("#plot-robot"), Object.keys(sample.seen).map((id) => [id, `Robot ${id}, m/s`]));
    if (this.#wanted in sample.seen) [find("#plot-robot").value, this.#wanted] = [this.#wanted, null];
    fillMenu(find("#plot-number"), [...this.#names].sort().map((name) => [name, name]));
    find("#plot-number").hidden = !this.#names.size;
  }

  /** Plots the speed of this robot of ours. */
  follow(id) {
    this.#wanted = id;
    if (this.#samples.length) this.hear(this.#samples.at(-1));
  }

  paint() {
    const [id, name] = [find("#plot-robot").value, find("#plot-number").value];
    const series = (color, pick) => ({ color, values: this.#samples.map(pick) });
    this.#plot(find("#speed-plot"), [0, 1], [series(COMMANDED, (each) => each.commanded[id]), series(SEEN, (each) => each.seen[id])]);
    this.#plot(find("#number-plot"), [0], [series(NUMBER, (each) => each.numbers.get(name))]);
    const latest = this.#samples.at(-1)?.numbers.get(name)?.toPrecision(4) ?? "";
    write(find("#plot-value"), this.#names.size ? latest : 'In a play: view.canvas.number("name", value)');
  }

  /** Draws the series on one pair of axes, which covers all their values and those in `covered`. */
  #plot(canvas, covered, series) {
    const { clientWidth: width, clientHeight: height } = canvas;
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    const [low, high] = roundRange([...covered, ...series.flatMap(({ values }) => values).filter(Number.isFinite)]);
    const now = this.#samples.at(-1)?.time;
    const x = (age) => width - MARGIN.right - ((width - MARGIN.left - MARGIN.right) * age) / SPAN;
    const y = (value) => MARGIN.top + ((height - MARGIN.top - MARGIN.bottom) * (high - value)) / (high - low);

    Object.assign(context, { font: "10px Inter, system-ui, sans-serif", textAlign: "right", textBaseline: "middle", lineJoin: "round", lineWidth: 1.5 });
    for (const value of [low, (low + high) / 2, high]) {
      context.fillStyle = RULE;
      context.fillRect(x(SPAN), y(value), x(0) - x(SPAN), 1);
      context.fillStyle = LABEL;
      context.fillText(Number(value.toPrecision(3)), MARGIN.left - 6, y(value));
    }
    for (const age of [0, SPAN / 2]) context.fillText(age ? `−${age} s` : "now", x(age), height - MARGIN.bottom / 2);
    for (const { color, values } of series) {
      context.beginPath();
      values.forEach((value, index) => {
        const draw = Number.isFinite(values[index - 1]) ? "lineTo" : "moveTo";
        if (Number.isFinite(value)) context[draw](x(now - this.#samples[index].time), y(value));
      });
      context.strokeStyle = color;
      context.stroke();
    }
  }
}

/** Returns round bounds around the values, so that the axis changes only now and then. */
function roundRange(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  if (low === high) return [low, low + 1];
  const step = 10 ** Math.floor(Math.log10(high - low));
  return [Math.floor(low / step) * step, Math.ceil(high / step) * step];
}
