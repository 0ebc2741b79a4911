// A recording: what it is, its timeline and list of events, and pause, step, seek and speed.

import { exactMinutes, fillRows, find, isTyping, minutes, write } from "./dom.js";

export class Replay {
  /** The recording's `{ file, holds_decisions, incidents }`, or null. */
  timeline = null;
  #playback = null; // null unless a recording plays
  #paused = false;
  #dragging = false;
  #send;

  constructor(send) {
    this.#send = send;
    find("#pause").onclick = () => this.#togglePause();
    find("#speed").onchange = () => this.#play();
    find("#seek").onpointerdown = () => (this.#dragging = true);
    find("#seek").onpointerup = find("#seek").onpointercancel = () => (this.#dragging = false);
    find("#seek").oninput = ({ target }) => this.#seek(target.valueAsNumber);
    find("#event-kind").onchange = () => this.#showEvents();
    for (const button of document.querySelectorAll("[data-step]")) button.onclick = () => this.#step(Number(button.dataset.step));
    for (const button of document.querySelectorAll("[data-jump]")) button.onclick = () => this.#jump(Number(button.dataset.jump));
    addEventListener("keydown", (event) => this.#playback && !isTyping(event) && this.#press(event));
  }

  showTimeline(timeline) {
    this.timeline = timeline;
    const { file, holds_decisions, incidents } = timeline;
    find("#source").className = holds_decisions ? "recorded" : "today";
    write(find("#source b"), holds_decisions ? "Replay: what the team chose then" : "Replay: choices by today's code");
    write(find("#source small"), holds_decisions ? file : `A league log holds no choices · ${file}`);
    for (const lane of document.querySelectorAll("[data-kinds]")) {
      fillRows(lane, "#mark-row", ofKinds(incidents, lane.dataset.kinds), (mark, [time, kind, text, color]) => {
        mark.className = `mark ${kind} ${color ?? ""}`;
        mark.title = `${minutes(time)} ${text}`;
        mark.style.setProperty("--time", time);
        mark.onclick = () => this.#visit(time);
      });
    }
    this.#showEvents();
  }

  showStatus({ playback, paused, controls: { is_replay } }) {
    [this.#playback, this.#paused] = [is_replay ? playback : null, paused];
    document.body.classList.toggle("replay", is_replay);
    find("#source").hidden = find("#events-tab").hidden = !(is_replay && this.timeline);
    find("#compare").hidden = !(is_replay && this.timeline?.holds_decisions);
    find("#parameters-tab").hidden = !find("#compare").hidden; // no stage runs beside a bag
    find("#replay").hidden = !this.#playback;
    if (!this.#playback) return;

    const { speed, position, duration } = playback;
    write(find("#pause"), paused ? "Resume" : "Pause");
    write(find("#position"), `${exactMinutes(position)} / ${duration === null ? "…" : minutes(duration)}`);
    if (speed && document.activeElement !== find("#speed")) find("#speed").value = speed;
    find("#timeline").hidden = !duration;
    if (!duration) return;
    if (!this.#dragging) Object.assign(find("#seek"), { max: duration, value: position });
    if (find("#timeline").style.getPropertyValue("--duration") !== String(duration)) find("#timeline").style.setProperty("--duration", duration);
    find("#cursor").style.setProperty("--share", position / duration);
  }

  #showEvents() {
    const incidents = ofKinds(this.timeline.incidents, find("#event-kind").value);
    fillRows(find("#event-list"), "#event-row", incidents, (row, [time, kind, text, color]) => {
      write(find("small", row), exactMinutes(time));
      write(find("span", row), text);
      find("i", row).className = `mark ${kind} ${color ?? ""}`;
      find("button", row).onclick = () => this.#visit(time);
    });
  }

  #press(event) {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey || !(direction || event.key === " ")) return;
    event.preventDefault();
    if (!direction) this.#togglePause();
    else if (event.shiftKey) this.#jump(direction);
    else this.#step(direction);
  }

  #togglePause() {
    if (!this.#paused) return this.#send({ do: "speed", factor: 0 });
    if (this.#playback.position === this.#playback.duration) this.#seek(0);
    this.#play();
  }

  #play() {
    this.#send({ do: "speed", factor: Number(find("#speed").value) });
  }

  /** Pauses at an incident. */
  #visit(time) {
    this.#send({ do: "speed", factor: 0 });
    this.#seek(time);
  }

  #jump(seconds) {
    this.#seek(Math.max(this.#playback.position + seconds, 0));
  }

  #step(frames) {
    this.#send({ do: "step", frames });
  }

  #seek(time) {
    this.#playback.position = time; // so that a second jump, before the answer, starts from there
    this.#send({ do: "seek", time });
  }
}

const ofKinds = (incidents, kinds) => incidents.filter(([, kind]) => kinds.split(" ").includes(kind));
