// The WebSocket to the monitor. It reconnects by itself, and stays closed while the page is out of sight.

const RETRY_MS = 500;
const SILENCE_MS = 3000; // the monitor speaks several times a second, so a link this quiet is dead

export class Link {
  #socket = null;
  #timer = 0;
  #listener;

  /** `listener` has `opened()`, `heard(update)` and `closed()`. */
  constructor(listener) {
    this.#listener = listener;
    document.addEventListener("visibilitychange", () => this.#restart());
    this.#connect();
  }

  /** Says whether the request went out. */
  send(request) {
    const open = this.#socket?.readyState === WebSocket.OPEN;
    if (open) this.#socket.send(JSON.stringify(request));
    return open;
  }

  #connect() {
    if (document.hidden) return;
    const socket = (this.#socket = new WebSocket(new URL("live", location.href).href.replace(/^http/, "ws")));
    socket.onopen = () => this.#listener.opened();
    socket.onclose = () => this.#restart();
    socket.onmessage = (event) => {
      this.#after(SILENCE_MS, () => this.#restart());
      // The monitor sends more only as we finish with what we have, so a slow page skips frames and never lags.
      requestAnimationFrame(() => socket === this.#socket && this.send({ do: "next" }));
      this.#listener.heard(JSON.parse(event.data));
    };
    this.#after(SILENCE_MS, () => this.#restart());
  }

  #restart() {
    if (this.#socket) {
      this.#socket.onopen = this.#socket.onclose = this.#socket.onmessage = null;
      this.#socket.close();
      this.#socket = null;
      this.#listener.closed();
    }
    this.#after(RETRY_MS, () => this.#connect());
  }

  #after(milliseconds, action) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(action, milliseconds);
  }
}
