// Paints the field: the carpet, the layers, the reasons, the robots and the ball, in that order.

import { paintReasons } from "./reasons.js";

const TEAMS = { blue: "#4d96ff", yellow: "#ffd43b" };
const [BALL, INK, CHALK, SHADOW] = ["#ff8a2b", "#0b1016", "#d5eadfb8", "#04140d90"];
const BROKEN = "#ff6369";
const [SURROUND, CARPET, STRIPE] = ["#0f3828", "#15503a", "#17563e"];

const ROBOT_RADIUS = 0.09;
const BALL_RADIUS = 0.0215;
const MOUTH = Math.acos(0.075 / ROBOT_RADIUS); // half the angle that the flat front takes
const STRIPES = 12;

// From clear through teal to pale yellow: brighter is better, also to the colour-blind.
const HEAT = [[20, 90, 130, 0], [30, 135, 165, 70], [60, 190, 175, 105], [150, 230, 150, 130], [245, 250, 170, 160]];
const HEAT_COLORS = Array.from({ length: 101 }, (_, score) => {
  const step = Math.min(Math.floor(score / 25), 3);
  return HEAT[step].map((low, channel) => low + (HEAT[step + 1][channel] - low) * (score / 25 - step));
});
const heatImages = new WeakMap();

/** Returns a robot's radius: true to scale, unless that would be too small to read. */
export const robotRadius = (view) => Math.max(ROBOT_RADIUS, 7.5 / view.scale);

export function paint(pen, world, layers, { showRoles, grip, selected, sources }) {
  pen.clear();
  paintCarpet(pen, world.field);
  pen.context.save();
  walls(pen, world.field, 0).context.clip();
  for (const layer of layers) layer.heat_maps.forEach((map) => paintHeat(pen, map));
  paintMarkings(pen, world.field, world.color);
  for (const layer of layers) layer.shapes.forEach((shape) => paintShape(pen, shape));
  if (world.region) paintRegion(pen, world.region);
  for (const source of sources) paintReasons(pen, world, source, selected);
  pen.context.restore();
  if (showRoles) world.robots.forEach((robot) => paintRole(pen, robot));
  world.robots.forEach((robot) => paintRobot(pen, robot));
  for (const { color, id, position } of world.robots) {
    const ring = (gap) => pen.arc(position, robotRadius(pen.view) + pen.metres(gap));
    if (color === world.color && world.broken.includes(id)) ring(3).stroke(BROKEN, 2.5);
    if (color === selected?.color && id === selected.id) ring(7).stroke("#ffffff", 1.5);
  }
  if (world.ball) paintBall(pen, world.ball);
  if (grip) {
    const { x, y } = pen.view.team.inverse().transformPoint(grip);
    pen.arc([x, y], robotRadius(pen.view) + pen.metres(7)).fill("#ffffff26").stroke("#ffffff", 1.5);
  }
}

function walls(pen, { length, width, end_margin, side_margin }, cornerPixels) {
  const [x, y] = [length / 2 + end_margin, width / 2 + side_margin];
  return pen.box(-x, -y, 2 * x, 2 * y, cornerPixels);
}

function paintCarpet(pen, field) {
  const { length, width } = field;
  walls(pen, field, 10).fill(SURROUND);
  pen.box(-length / 2, -width / 2, length, width).fill(CARPET);
  for (let stripe = 0; stripe < STRIPES; stripe += 2) {
    pen.box(length * (stripe / STRIPES - 0.5), -width / 2, length / STRIPES, width).fill(STRIPE);
  }
}

function paintMarkings(pen, field, ourColor) {
  const [x, y] = [field.length / 2, field.width / 2];
  pen.box(-x, -y, field.length, field.width).stroke(CHALK, 1.5);
  pen.line([[0, -y], [0, y]]).stroke(CHALK, 1.5);
  pen.arc([0, 0], field.circle_radius).stroke(CHALK, 1.5);
  for (const [name, color] of Object.entries(TEAMS)) {
    const side = name === ourColor ? -1 : 1;
    const bracket = (depth, width) =>
      pen.line([[x, -width / 2], [x + depth, -width / 2], [x + depth, width / 2], [x, width / 2]].map(([a, b]) => [side * a, b]));
    bracket(-field.defense_depth, field.defense_width).stroke(CHALK, 1.5);
    bracket(field.goal_depth, field.goal_width).fill(`${color}30`).stroke(color, 3);
  }
}

/** Outlines our part of a shared field. */
function paintRegion(pen, { min_x, min_y, max_x, max_y }) {
  pen.box(min_x, min_y, max_x - min_x, max_y - min_y).stroke(BROKEN, 1.5, [8, 6]);
}

function paintHeat(pen, map) {
  if (!heatImages.has(map)) heatImages.set(map, heatImage(map));
  const [left, bottom, right, top] = map.area;
  pen.context.drawImage(heatImages.get(map), left, bottom, right - left, top - bottom);
}

function heatImage({ cells, columns }) {
  const scores = atob(cells);
  const pixels = new ImageData(columns, scores.length / columns);
  for (let cell = 0; cell < scores.length; cell++) pixels.data.set(HEAT_COLORS[Math.min(scores.charCodeAt(cell), 100)], 4 * cell);
  const image = new OffscreenCanvas(pixels.width, pixels.height);
  image.getContext("2d").putImageData(pixels, 0, 0);
  return image;
}

function paintShape(pen, [figure, color, points, radius, text]) {
  if (figure === "line") pen.line(points).stroke(color, 1.5);
  else if (figure === "circle") pen.arc(points[0], radius).stroke(color, 1.5);
  else pen.text(points[0], text, { color, size: 11, halo: SHADOW });
}

function paintRole(pen, { position, role }) {
  const gap = robotRadius(pen.view) * pen.view.scale + 9;
  const below = pen.view.pixel(position).y + gap + 6 < pen.view.canvas.clientHeight ? gap : -gap;
  if (role) pen.text(position, role, { color: "#eef3f8", size: pen.view.scale > 70 ? 11 : 9, below, halo: SHADOW });
}

function paintRobot(pen, { color, id, position, heading, has_ball, confidence }) {
  const radius = robotRadius(pen.view);
  pen.context.globalAlpha = 0.35 + 0.65 * confidence;
  if (has_ball) pen.arc(position, radius + pen.metres(5)).fill("#ffffff38");
  pen.arc(position, radius, heading + MOUTH, heading - MOUTH).stroke(SHADOW, 4).fill(TEAMS[color]);
  const corner = (angle) => [position[0] + radius * Math.cos(angle), position[1] + radius * Math.sin(angle)];
  pen.line([corner(heading - MOUTH), corner(heading + MOUTH)]).stroke("#ffffff", 2);
  pen.text(position, id, { color: INK, size: radius * pen.view.scale * (id > 9 ? 1.05 : 1.25), weight: 700 });
  pen.context.globalAlpha = 1;
}

/** Paints the ball. A chipped one grows with its height. One that nobody sees has only its outline. */
function paintBall(pen, { position, height, visible }) {
  const radius = Math.max(BALL_RADIUS, pen.metres(pen.view.scale > 70 ? 4.5 : 3.5)) * (1 + 2 * Math.min(height, 1));
  pen.arc(position, radius + pen.metres(6)).fill(`${BALL}38`);
  pen.arc(position, radius).fill(visible ? BALL : SHADOW).stroke(visible ? "#fff1e0" : BALL, 1);
}
