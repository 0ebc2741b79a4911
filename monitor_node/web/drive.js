// Drives one robot by keys, by the buttons that stand for them, or by a gamepad. Whatever is not held is zero.

import { find, isOn, isTyping, makeSwitch } from "./dom.js";

const PERIOD_MS = 50;
const MAX_SILENCE_MS = 600; // without a word from the monitor, which sends five a second
const SLOW = { speed: 0.8, spin: 2.5, kick: 3 }; // m/s, rad/s, m/s
const FAST = { speed: 2, spin: 5, kick: 6 };
const DEAD_ZONE = 0.15; // a gamepad's stick does not come to rest at exactly zero
const SAME_KEY = { ArrowUp: "KeyW", ArrowDown: "KeyS", ArrowLeft: "KeyQ", ArrowRight: "KeyE", ShiftRight: "ShiftLeft" };
const GAMEPAD_BUTTONS = { KeyK: 0, KeyC: 1, KeyF: 2, ShiftLeft: 7 }; // in the standard layout: A, B, X, right trigger

export class Drive {
  #id = null; // of the robot that is being driven
  #held = new Set();
  #heardAt = 0;
  #isSilent = false;
  #timer = 0;
  #buttons = new Map([...document.querySelectorAll("[data-key]")].map((button) => [button.dataset.key, button]));
  #send;

  /** `selectedId()` returns the robot that the switch takes over. */
  constructor(send, selectedId) {
    this.#send = send;
    makeSwitch(find("#drive"), (on) => (on ? this.#begin(selectedId()) : this.end()));
    find("#give-back").onclick = () => {
      this.end();
      send({ do: "give_back", id: selectedId() });
    };
    addEventListener("keydown", (event) => this.#key(event, true));
    addEventListener("keyup", (event) => this.#key(event, false));
    addEventListener("blur", () => this.#letGo()); // the key will be released where we cannot see it
    addEventListener("contextmenu", (event) => (event.target.closest("#pad") ? event.preventDefault() : this.#letGo()));
    document.addEventListener("visibilitychange", () => this.end());
    for (const [key, button] of this.#buttons) {
      button.onpointerdown = () => this.#hold(key, true);
      button.onpointerup = button.onpointerleave = button.onpointercancel = () => this.#hold(key, false);
    }
  }

  /** Notes that the link is alive. */
  heard() {
    this.#heardAt = performance.now();
  }

  /** Stops the robot. It stays out of the play until it is given back, so that a lost link cannot set it going. */
  end() {
    if (this.#id === null) return;
    clearInterval(this.#timer);
    this.#stop();
    this.#id = null;
    this.#letGo();
    find("#drive").ariaPressed = false;
    find("#pad").hidden = true;
  }

  #stop() {
    this.#send({ do: "drive", id: this.#id, x: 0, y: 0, spin: 0, kick: 0, chip: false, dribble: false });
  }

  #begin(id) {
    this.#id = id;
    find("#pad").hidden = false;
    this.#timer = setInterval(() => this.#command(), PERIOD_MS);
  }

  #key(event, down) {
    const key = SAME_KEY[event.code] ?? event.code;
    if (event.ctrlKey || event.metaKey || event.altKey) return this.#letGo(); // a shortcut may swallow the release
    if (!isOn(find("#drive")) || !this.#buttons.has(key) || (down && isTyping(event))) return;
    event.preventDefault();
    this.#hold(key, down);
  }

  #hold(key, down) {
    if (down === this.#held.has(key)) return;
    this.#held[down ? "add" : "delete"](key);
    this.#buttons.get(key).classList.toggle("down", down);
    this.#command();
  }

  #letGo() {
    for (const key of this.#held) this.#hold(key, false);
  }

  #command() {
    if (this.#id === null) return;
    // On a stalled link commands would queue up and arrive late, so the last one in the queue is a stop.
    const wasSilent = this.#isSilent;
    this.#isSilent = performance.now() - this.#heardAt > MAX_SILENCE_MS;
    if (this.#isSilent) return wasSilent || this.#stop();
    const gamepad = document.hasFocus() && navigator.getGamepads?.().find((each) => each?.mapping === "standard");
    const pressed = (key) => this.#held.has(key) || Boolean(gamepad && gamepad.buttons[GAMEPAD_BUTTONS[key]]?.pressed);
    const axis = (positive, negative, stick) => pressed(positive) - pressed(negative) || (gamepad ? -pastDeadZone(gamepad.axes[stick]) : 0);
    const [forward, left] = [axis("KeyW", "KeyS", 1), axis("KeyA", "KeyD", 0)];
    const top = pressed("ShiftLeft") ? FAST : SLOW;
    const speed = top.speed / Math.max(Math.hypot(forward, left), 1);
    this.#send({
      do: "drive",
      id: this.#id,
      x: forward * speed,
      y: left * speed,
      spin: axis("KeyQ", "KeyE", 2) * top.spin,
      kick: pressed("KeyK") || pressed("KeyC") ? top.kick : 0,
      chip: pressed("KeyC"),
      dribble: pressed("KeyF"),
    });
  }
}

const pastDeadZone = (value) => (Math.sign(value) * Math.max(Math.abs(value) - DEAD_ZONE, 0)) / (1 - DEAD_ZONE);
