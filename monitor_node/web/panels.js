// The Team tab: the play and its robots, the time that each stage takes, and health.

import { announce, fillRows, find, sentence, write } from "./dom.js";

const STAGES = ["ssl_vision", "tracker", "strategy", "planner", "robot_bridge"]; // in the order of the flow
const LABELS = { ssl_vision: "Vision", robot_bridge: "Bridge" };
const FULL_BAR_MS = 4; // a quarter of a camera's cycle
const POOR_LINK = 0.1; // share of frames lost
const ABILITIES = { drives: "drive", kicks: "kick", chips: "chip", dribbles: "dribble", senses_ball: "sense the ball" };

export function showPanels({ play, robots, game, reports, delay, controls }, selected, select) {
  write(find("#play"), sentence(play) || "None");
  find("#robots").className = game.color;
  fillRows(find("#robots"), "#robot-row", robots, (row, robot) => {
    showRobot(row, controls.driven.includes(robot.id) ? { ...robot, role: "driven by hand" } : robot);
    find("button", row).onclick = () => select({ color: game.color, id: robot.id });
    find("button", row).ariaPressed = selected?.color === game.color && selected.id === robot.id;
  });

  write(find("#delay"), delay ? `${Math.round(1000 * delay)} ms delay` : "");
  const stages = STAGES.flatMap((name) => reports.filter((report) => report.name === name && report.values.time_ms));
  fillRows(find("#timing"), "#timing-row", stages, showTiming);
  find("#stages").hidden = !stages.length;

  const problems = reports.filter((report) => report.problem);
  const verdict = problems.length ? `${problems.length} to check` : "All well";
  find("#verdict").className = `lamp ${problems.length ? "warn" : reports.length ? "" : "idle"}`;
  write(find("#verdict"), reports.length ? verdict : "No reports yet");
  fillRows(find("#problems"), "#report-row", problems, showReport);
  fillRows(find("#reports"), "#report-row", reports, showReport);
}

/** Shows a JPEG that comes in base64. One that cannot be read is passed over. */
export async function showPicture(base64) {
  const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
  const bitmap = await createImageBitmap(new Blob([bytes])).catch(() => null);
  if (!bitmap) return;
  const canvas = find("#picture canvas");
  [canvas.width, canvas.height] = [bitmap.width, bitmap.height];
  canvas.getContext("bitmaprenderer").transferFromImageBitmap(bitmap);
  find("#picture").hidden = false;
}

/** Returns all that is wrong with one of our robots, in words. */
export function troublesOf({ speed, feedback, health }) {
  const lost = Object.keys(ABILITIES).filter((ability) => health?.[ability] === false).map((ability) => ABILITIES[ability]);
  return [
    health && [lost.length && `cannot ${lost.join(", ")}`, health.reason].filter(Boolean).join(": "),
    speed === null && "not seen",
    feedback?.faults,
    feedback?.loss > POOR_LINK && `${Math.round(100 * feedback.loss)}% lost`,
  ].filter(Boolean);
}

function showRobot(row, robot) {
  const { id, role, speed, has_ball, feedback } = robot;
  const troubles = troublesOf(robot);
  const facts = [
    feedback?.kicker_ready === false && "charging",
    feedback?.battery && `${feedback.battery.toFixed(1)} V`,
    speed !== null && `${speed.toFixed(1)} m/s`,
  ].filter(Boolean);
  write(find(".id", row), id);
  write(find(".role", row), sentence(role) || "–");
  write(find(".facts", row), facts.join(" · "));
  announce(find("small", row), sentence(troubles.join(" · ")));
  find(".ball", row).hidden = !has_ball;
  find(".lamp", row).className = `lamp ${troubles.length ? "warn" : feedback ? "" : "idle"}`;
  row.title = [...troubles, ...facts, feedback ? "answering" : "not answering"].join(" · ");
}

function showTiming(row, { name, values }) {
  const [mean, worst, rate] = [values.time_ms, values.worst_time_ms, values.rate_hz].map(Number);
  const width = (time) => `${100 * Math.min(time / FULL_BAR_MS, 1)}%`;
  write(find(".name", row), LABELS[name] ?? sentence(name));
  write(find("b", row), `${mean.toFixed(mean < 10 ? 2 : 0)} ms`);
  write(find("small", row), `${Math.round(rate)} Hz`);
  find(".mean", row).style.width = width(mean);
  find(".worst", row).style.width = width(worst);
  row.className = mean > FULL_BAR_MS ? "warn" : "";
  row.title = `In the last second: mean ${mean} ms, worst ${worst} ms`;
}

function showReport(row, { name, problem, values }) {
  const figures = Object.entries(values).map(([key, value]) => `${key.replaceAll("_", " ")} ${value}`);
  find("b", row).className = `lamp ${problem ? "warn" : ""}`;
  write(find("b", row), sentence(name));
  write(find("span", row), problem || figures.join(" · "));
}
