// Where the field lies on the canvas. It is shown in the vision frame, so the teams change ends as they do in the hall.

const MAX_ZOOM = 12;

export class View {
  #zoom = 1;
  #pan = { x: 0, y: 0 }; // in pixels
  /** Metres to pixels, from the vision frame and from the team frame. */
  vision = new DOMMatrix();
  team = new DOMMatrix();
  /** Pixels to a metre. */
  scale = 1;

  constructor(canvas) {
    this.canvas = canvas;
  }

  /** Fits the walls into the canvas, upright where the canvas is taller than wide. */
  fit({ field, flipped }) {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const upright = height > width;
    const [along, across] = upright ? [height, width] : [width, height];
    const whole = Math.min(along / (field.length + 2 * field.end_margin), across / (field.width + 2 * field.side_margin));
    this.scale = whole * this.#zoom;
    this.vision = new DOMMatrix()
      .translate(width / 2 + this.#pan.x, height / 2 + this.#pan.y)
      .scale(this.scale, -this.scale)
      .rotate(upright ? 90 : 0);
    this.team = this.vision.rotate(flipped ? 180 : 0);
  }

  /** Returns the pixel of a point in the team frame. */
  pixel([x, y]) {
    return this.team.transformPoint({ x, y });
  }

  /** Returns the point under a pixel, in the vision frame. */
  place(pixel) {
    const { x, y } = this.vision.inverse().transformPoint(pixel);
    return { x, y };
  }

  /** Zooms, and keeps the point under `pixel` where it is. */
  zoom(factor, pixel) {
    const zoom = Math.min(Math.max(this.#zoom * factor, 1), MAX_ZOOM);
    const growth = zoom / this.#zoom - 1;
    this.#zoom = zoom;
    this.pan(
      (this.canvas.clientWidth / 2 + this.#pan.x - pixel.x) * growth,
      (this.canvas.clientHeight / 2 + this.#pan.y - pixel.y) * growth,
    );
  }

  /** Pans, but no further than keeps the field in sight. */
  pan(x, y) {
    const within = (value, size) => Math.sign(value) * Math.min(Math.abs(value), (size * (this.#zoom - 1)) / 2);
    this.#pan = { x: within(this.#pan.x + x, this.canvas.clientWidth), y: within(this.#pan.y + y, this.canvas.clientHeight) };
  }
}
