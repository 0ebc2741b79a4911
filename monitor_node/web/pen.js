// Draws in the team frame: places and radii are in metres, line widths and type sizes in pixels.

export class Pen {
  constructor(view) {
    this.view = view;
    this.context = view.canvas.getContext("2d");
  }

  /** Starts a new frame, as sharp as the screen allows. */
  clear() {
    const { canvas } = this.view;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.context.reset();
    this.context.setTransform(new DOMMatrix().scale(devicePixelRatio).multiply(this.view.team));
    Object.assign(this.context, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle" });
  }

  /** Returns that many pixels, in metres. */
  metres(pixels) {
    return pixels / this.view.scale;
  }

  line(points) {
    this.context.beginPath();
    for (const [x, y] of points) this.context.lineTo(x, y);
    return this;
  }

  arc([x, y], radius, from = 0, to = 2 * Math.PI) {
    this.context.beginPath();
    this.context.arc(x, y, radius, from, to);
    this.context.closePath();
    return this;
  }

  box(x, y, width, height, cornerPixels = 0) {
    this.context.beginPath();
    this.context.roundRect(x, y, width, height, this.metres(cornerPixels));
    return this;
  }

  fill(color) {
    this.context.fillStyle = color;
    this.context.fill();
    return this;
  }

  /** Draws the outline. `dashes` are the lengths of dash and gap, in pixels. */
  stroke(color, pixels, dashes = []) {
    this.context.setLineDash(dashes.map((length) => this.metres(length)));
    Object.assign(this.context, { strokeStyle: color, lineWidth: this.metres(pixels) });
    this.context.stroke();
    return this;
  }

  /** Writes a text, upright however the field is turned, and `below` pixels under `place`. */
  text(place, text, { color, size, weight = 500, below = 0, halo = "" }) {
    const { context } = this;
    const { x, y } = this.view.pixel(place);
    context.save();
    context.setLineDash([]);
    context.setTransform(new DOMMatrix().scale(devicePixelRatio).translate(x, y + below + size * 0.05));
    Object.assign(context, { font: `${weight} ${size}px Inter, system-ui, sans-serif`, fillStyle: color, strokeStyle: halo, lineWidth: 3 });
    if (halo) context.strokeText(text, 0, 0);
    context.fillText(text, 0, 0);
    context.restore();
  }
}
