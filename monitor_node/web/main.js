// Wires the link to the parts of the page.

import { Controls } from "./controls.js";
import { announce, find, sentence, write } from "./dom.js";
import { paint } from "./field.js";
import { Layers } from "./layers.js";
import { Link } from "./link.js";
import { showPanels } from "./panels.js";
import { Pen } from "./pen.js";
import { Pointer } from "./pointer.js";
import { showGame } from "./scoreboard.js";
import { View } from "./view.js";

let world = null;
let status = null;
let paintDue = false;
let frames = 0; // new worlds painted in this second
let painted = null;

const send = (request) => link.send(request);
const view = new View(find("#field"));
const pen = new Pen(view);
const layers = new Layers(send);
const pointer = new Pointer(view, { send, movable: () => status?.controls.can_move && world, changed: repaint });
const controls = new Controls(send, pointer);
const link = new Link({ opened, heard, closed });

new ResizeObserver(repaint).observe(view.canvas);
setInterval(() => {
  if (status) write(find("#link"), frames ? `Live · ${frames} fps` : "Connected");
  frames = 0;
}, 1000);

function opened() {
  controls.reconnected();
  layers.announce();
}

function heard(update) {
  for (const [channel, value] of Object.entries(update)) {
    if (channel === "world") world = value;
    else if (channel === "status") showStatus(value);
    else if (channel === "notice") controls.notify(sentence(value));
    else layers.hear(channel.replace("layer/", ""), value);
  }
  repaint();
}

function closed() {
  status = null;
  document.body.classList.add("offline");
  find("#link").classList.add("bad");
  write(find("#link"), "Reconnecting");
  announce(find("#waiting"), "No link to the team. Reconnecting…");
}

function showStatus(latest) {
  if (!status) write(find("#link"), "Connected");
  status = latest;
  showGame(status.game);
  showPanels(status);
  controls.show(status.controls);
  layers.offer(status.layers);
  const stale = !status.seeing && status.controls.playback?.speed !== 0;
  const cause = status.reports.find((report) => report.name === "ssl_vision")?.problem;
  announce(find("#waiting"), stale ? sentence(cause || "waiting for the tracker") : "");
  document.body.classList.toggle("stale", stale);
  document.body.classList.remove("offline");
  find("#link").classList.remove("bad");
}

function repaint() {
  if (paintDue || !world) return;
  paintDue = true;
  requestAnimationFrame(() => {
    paintDue = false;
    if (painted !== world) frames++;
    painted = world;
    view.fit(world);
    paint(pen, world, layers.drawings, { showRoles: layers.showRoles, grip: pointer.grip });
  });
}
