// What a mouse or a finger does on the field: select a robot, drag the ball or a robot, point at a place, zoom and pan.

import { robotRadius } from "./field.js";

const REACH = { mouse: 8, touch: 18 }; // in pixels, beyond a robot's rim
const CLICK_SLACK = 5; // pixels that the pointer may move in a click
const MOVE_PERIOD_MS = 30;

export class Pointer {
  /** The pixel to which something is being dragged. */
  grip = null;
  #request = null; // moves what is held, once it has a place
  #onPlace = null;
  #pressedAt = null; // the pixel, until the pointer has left it
  #movedAt = 0;
  #view;
  #send;
  #page;

  /** `page` has `world()`, `canMove()`, `select(robot)` and `changed()`. */
  constructor(view, send, page) {
    [this.#view, this.#send, this.#page] = [view, send, page];
    const on = (name, handler) =>
      view.canvas.addEventListener(name, (event) => (handler(event, this.#pixel(event.touches?.[0] ?? event)), page.changed()), { passive: false });
    on("pointerdown", (event, pixel) => this.#press(event, pixel));
    on("pointermove", (event, pixel) => this.#move(event, pixel));
    on("pointerup", (event, pixel) => this.#release(event, pixel));
    on("pointercancel", () => (this.#request = this.grip = this.#pressedAt = null));
    on("touchstart", (event) => this.#request && event.preventDefault()); // elsewhere a finger scrolls the page
    on("dblclick", (_, pixel) => view.zoom(0, pixel));
    on("wheel", (event, pixel) => (event.preventDefault(), view.zoom(Math.exp(-event.deltaY / 400), pixel)));
  }

  /** Hands the next place that is pointed at to `onPlace`, in the vision frame. Null takes the question back. */
  ask(onPlace) {
    this.#onPlace = onPlace;
  }

  #press(event, pixel) {
    if (event.button !== 0) return;
    this.#view.canvas.setPointerCapture(event.pointerId);
    this.#pressedAt = pixel;
    if (!this.#onPlace && this.#page.canMove()) this.#request = this.#thingAt(pixel, event.pointerType);
  }

  #move(event, pixel) {
    if (this.#pressedAt && Math.hypot(pixel.x - this.#pressedAt.x, pixel.y - this.#pressedAt.y) <= CLICK_SLACK) return;
    this.#pressedAt = null;
    if (this.#request) {
      this.grip = pixel;
      if (event.timeStamp - this.#movedAt >= MOVE_PERIOD_MS) {
        this.#movedAt = event.timeStamp;
        this.#drop(pixel);
      }
    } else if (event.buttons === 1) {
      this.#view.pan(event.movementX, event.movementY);
    }
    const hover = this.#onPlace ? "crosshair" : this.#thingAt(pixel, event.pointerType) ? "pointer" : "";
    this.#view.canvas.style.cursor = this.#request ? "grabbing" : hover;
  }

  #release(event, pixel) {
    if (this.grip) this.#drop(pixel);
    if (this.#onPlace) this.#onPlace(this.#view.place(pixel));
    else if (this.#pressedAt) this.#click(event, pixel);
    this.#request = this.grip = this.#onPlace = this.#pressedAt = null;
  }

  #click(event, pixel) {
    const robot = this.#thingAt(pixel, event.pointerType, false);
    if (robot) this.#page.select({ color: robot.color, id: robot.id });
  }

  #drop(pixel) {
    this.#send({ ...this.#request, ...this.#view.place(pixel) });
  }

  /** Returns the request that would move the nearest thing within reach. */
  #thingAt(pixel, pointerType, ballToo = this.#page.canMove()) {
    const world = this.#page.world();
    if (!world) return null;
    const things = world.robots.map(({ color, id, position }) => [position, { do: "move_robot", color, id }]);
    if (world.ball && ballToo) things.push([world.ball.position, { do: "move_ball" }]);
    let [nearest, reach] = [null, robotRadius(this.#view) * this.#view.scale + (REACH[pointerType] ?? REACH.mouse)];
    for (const [position, request] of things) {
      const { x, y } = this.#view.pixel(position);
      const distance = Math.hypot(x - pixel.x, y - pixel.y);
      if (distance <= reach) [nearest, reach] = [request, distance];
    }
    return nearest;
  }

  #pixel({ clientX, clientY }) {
    const { left, top } = this.#view.canvas.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }
}
