// The buttons: the emergency stop, the referee's commands, and pause, seek and speed.

import { announce, find, minutes, write } from "./dom.js";

const NOTICE_MS = 4000;

export class Controls {
  #stopWanted = false; // pressed, and not yet seen to be held
  #paused = false;
  #seeking = false;
  #noticeTimer = 0;
  #send;
  #pointer;

  constructor(send, pointer) {
    [this.#send, this.#pointer] = [send, pointer];
    find("#stop").onpointerdown = find("#stop").onclick = () => this.#stop();
    find("#release").onclick = () => send({ do: "stop", held: false });
    addEventListener("keydown", (event) => event.key === "Escape" && this.#stop());
    for (const button of document.querySelectorAll("[data-call]")) button.onclick = () => this.#call(button.dataset.call);

    const play = () => send({ do: "speed", factor: Number(find("#speed").value) });
    find("#pause").onclick = () => (this.#paused ? play() : send({ do: "speed", factor: 0 }));
    find("#speed").onchange = play;
    find("#seek").oninput = () => (this.#seeking = true);
    find("#seek").onchange = (event) => {
      this.#seeking = false;
      send({ do: "seek", time: event.target.valueAsNumber });
    };
  }

  /** A stop that was pressed while the link was down goes out as soon as it is back. */
  reconnected() {
    if (this.#stopWanted) this.#stop();
  }

  show({ stop_held, stop_confirmed, can_call, playback }) {
    this.#showStop(stop_held, stop_confirmed);
    find("#referee").hidden = !can_call;
    find("#transport").hidden = !playback;
    if (playback) this.#showPlayback(playback);
  }

  notify(text, lasting = false) {
    announce(find("#notice"), text);
    clearTimeout(this.#noticeTimer);
    if (!lasting) this.#noticeTimer = setTimeout(() => announce(find("#notice"), ""), NOTICE_MS);
  }

  #stop() {
    this.#stopWanted = true;
    const sent = this.#send({ do: "stop", held: true });
    this.notify(sent ? "" : "The stop has NOT reached the robots. It will be sent when the link is back.", true);
  }

  #showStop(held, confirmed) {
    if (held) this.#stopWanted = false;
    document.body.classList.toggle("held", held);
    find("#held").hidden = !held;
    write(find("#held span"), confirmed ? "Emergency stop: every robot is held" : "Emergency stop: waiting for the planner");
    write(find("#stop"), held ? "Stopped" : "Emergency stop");
  }

  #showPlayback({ speed, position, duration }) {
    this.#paused = speed === 0;
    write(find("#pause"), this.#paused ? "Resume" : "Pause");
    for (const id of ["#seek", "#position", "#speed"]) find(id).hidden = duration === null;
    if (duration === null) return;
    if (speed && document.activeElement !== find("#speed")) find("#speed").value = speed;
    if (!this.#seeking) Object.assign(find("#seek"), { max: duration, value: position });
    write(find("#position"), `${minutes(find("#seek").valueAsNumber)} / ${minutes(duration)}`);
  }

  #call(call) {
    const placing = call.startsWith("BALL_PLACEMENT");
    const give = (place) => {
      this.notify("");
      this.#send({ do: "call", call, ...place });
    };
    this.#pointer.ask(placing ? give : null);
    if (!placing) return give({ x: 0, y: 0 });
    this.notify("Point at the place for the ball", true);
    find("#pitch").scrollIntoView({ block: "nearest" });
  }
}
