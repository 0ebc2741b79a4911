// The buttons: the emergency stop, the referee's commands, and the pause of the built-in field.

import { announce, find, write } from "./dom.js";

const NOTICE_MS = 4000;

export class Controls {
  #stopWanted = false; // pressed, and not yet seen to be held
  #paused = false;
  #isReplay = false;
  #noticeTimer = 0;
  #send;
  #pointer;

  constructor(send, pointer) {
    [this.#send, this.#pointer] = [send, pointer];
    find("#stop").onpointerdown = find("#stop").onclick = () => this.#stop();
    find("#release").onclick = () => send({ do: "stop", held: false });
    addEventListener("keydown", (event) => event.key === "Escape" && !this.#isReplay && this.#stop());
    for (const button of document.querySelectorAll("[data-call]")) button.onclick = () => this.#call(button.dataset.call);
    find("#hold").onclick = () => send({ do: "speed", factor: this.#paused ? 1 : 0 });
    find("#export").onclick = () => send({ do: "export" });
  }

  /** A stop that was pressed while the link was down goes out as soon as it is back. */
  reconnected() {
    if (this.#stopWanted) this.#stop();
  }

  show({ controls: { stop_held, stop_confirmed, can_call, is_replay }, playback, paused }) {
    [this.#paused, this.#isReplay] = [paused, is_replay];
    this.#showStop(stop_held, stop_confirmed);
    find("#stop").hidden = is_replay; // a replay drives no robot
    find("#referee").hidden = !can_call;
    find("#hold").hidden = is_replay || !playback;
    write(find("#hold"), paused ? "Resume" : "Pause");
  }

  /** Shows a line over the field, for a moment or until the next one. */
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
