// Wires the link to the parts of the page.

import { Controls } from "./controls.js";
import { announce, download, find, isOn, makeSwitch, sentence, write } from "./dom.js";
import { Drive } from "./drive.js";
import { paint } from "./field.js";
import { Inspector } from "./inspector.js";
import { Layers } from "./layers.js";
import { Link } from "./link.js";
import { showPanels, showPicture } from "./panels.js";
import { Parameters } from "./parameters.js";
import { Pen } from "./pen.js";
import { Plots } from "./plots.js";
import { Pointer } from "./pointer.js";
import { Replay } from "./replay.js";
import { showGame } from "./scoreboard.js";
import { View } from "./view.js";

let world = null;
let status = null;
let teamReasons = null;
let todaysReasons = null;
let watched = ""; // the last request for layers and panels
let paintDue = false;
let frames = 0; // new worlds painted in this second
let painted = null;

const send = (request) => link.send(request);
const view = new View(find("#field"));
const pen = new Pen(view);
const layers = new Layers(watch);
const inspector = new Inspector(send, selected);
const select = (robot) => inspector.select(robot);
const pointer = new Pointer(view, send, { world: () => world, canMove: () => Boolean(status?.controls.can_move), select, changed: repaint });
const controls = new Controls(send, pointer);
const drive = new Drive(send, () => inspector.selected.id);
const replay = new Replay(send);
const plots = new Plots(repaint);
const parameters = new Parameters(send);
const link = new Link({ opened, heard, closed });

const CHANNELS = {
  world: (value) => (world = value),
  status: showStatus,
  timeline: (value) => replay.showTimeline(value),
  notice: (value) => controls.notify(sentence(value)),
  download,
  picture: showPicture,
  "panel/reasons": (value) => (teamReasons = value),
  "panel/today": (value) => (todaysReasons = value),
  "panel/plots": (value) => plots.hear(value),
  "panel/parameters": (value) => parameters.hear(value),
};

makeSwitch(find("#compare"), watch);
makeSwitch(find("#show-plots"), watch);
for (const tab of find("#tabs").children) tab.onclick = () => showTab(tab);
showTab(find("#team-tab"));
new ResizeObserver(repaint).observe(view.canvas);
setInterval(() => {
  const activity = status?.controls.is_replay ? "Replay" : frames ? "Live" : "Connected";
  if (status) write(find("#link"), frames ? `${activity} · ${frames} fps` : activity);
  frames = 0;
}, 1000);

function opened() {
  controls.reconnected();
  watched = "";
  watch();
}

function heard(update) {
  drive.heard();
  for (const [channel, value] of Object.entries(update)) {
    if (channel.startsWith("layer/")) layers.hear(channel.replace("layer/", ""), value);
    else CHANNELS[channel](value);
  }
  repaint();
}

function closed() {
  status = null;
  drive.end();
  document.body.classList.add("offline");
  find("#link").classList.add("bad");
  write(find("#link"), "Reconnecting");
  announce(find("#waiting"), "No link to the team. Reconnecting…");
}

/** Tells the monitor which layers and panels we show, if that has changed. */
function watch() {
  const shown = {
    reasons: inspector.selected || status?.controls.is_replay, // once a league log is paused, it is too late to ask
    today: isComparing(),
    plots: isOn(find("#show-plots")),
    parameters: !find("#parameters").hidden,
  };
  [find("#key").hidden, find("#plots").hidden] = [!shown.today, !shown.plots];
  const request = { do: "watch", layers: layers.watched, panels: Object.keys(shown).filter((name) => shown[name]) };
  if (JSON.stringify(request) !== watched && send(request)) watched = JSON.stringify(request);
  repaint();
}

function isComparing() {
  return isOn(find("#compare")) && !find("#compare").hidden;
}

/** Returns whose choices are shown: the team's, and perhaps those of today's code beside them. */
function sources() {
  const today = { title: "Today's code", style: "today", reasons: todaysReasons, showsAll: true };
  if (!status?.controls.is_replay) return [{ title: "", style: "recorded", reasons: teamReasons, showsAll: false }];
  if (!replay.timeline?.holds_decisions) return [{ ...today, reasons: teamReasons, showsAll: false }];
  return [{ title: "Recorded", style: "recorded", reasons: teamReasons, showsAll: true }, ...(isComparing() ? [today] : [])];
}

function selected() {
  drive.end();
  if (inspector.selected && inspector.selected.color === world?.color) plots.follow(inspector.selected.id);
  if (status) showStatus(status);
  showTab(find("#team-tab"));
  requestAnimationFrame(() => find("#inspector").scrollIntoView({ block: "nearest" }));
}

function showTab(chosen) {
  for (const tab of find("#tabs").children) {
    tab.ariaSelected = tab === chosen;
    document.getElementById(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
  }
  watch();
}

function showStatus(latest) {
  if (!status) write(find("#link"), "Connected");
  status = latest;
  showGame(status.game);
  showPanels(status, inspector.selected, select);
  inspector.showStatus(status);
  controls.show(status);
  replay.showStatus(status);
  layers.offer(status.layers);
  watch();

  const problemOf = (name) => status.reports.find((report) => report.name.endsWith(name))?.problem;
  const stale = !status.seeing && (status.controls.is_replay || !status.paused);
  const cause = status.controls.is_replay ? "the team sees nothing at this moment" : problemOf("ssl_vision");
  announce(find("#waiting"), stale ? sentence(cause || "waiting for the tracker") : "");
  announce(find("#playbook"), problemOf(": playbook"));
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
    paint(pen, world, layers.drawings, { showRoles: layers.showRoles, grip: pointer.grip, selected: inspector.selected, sources: sources() });
    inspector.showReasons(sources(), world.color);
    if (!find("#plots").hidden) plots.paint();
  });
}
