// Paints on the field what a source of choices, such as the recorded team or today's code, wanted of our robots.

// Today's lines are dashed and thinner, so that the recorded ones show under them where the two agree.
const STYLES = {
  recorded: { color: "#5ce1ff", dashes: [], width: 1.5, labelBelow: -13 },
  today: { color: "#ff8ad8", dashes: [5, 6], width: 0.8, labelBelow: 13 },
};
const [FAINT, HALO] = ["99", "#04140dd0"]; // an opacity, and a colour
const CROSS = 4; // pixels from the middle of a target's cross to its ends

/** Paints the selected robot's route and options; with `showsAll`, the others' routes and choices too. */
export function paintReasons(pen, world, { style, reasons, showsAll }, selected) {
  for (const robot of world.robots) {
    const why = robot.color === world.color && reasons?.robots[robot.id];
    const isSelected = robot.color === selected?.color && robot.id === selected.id;
    if (!why || !(isSelected || showsAll)) continue;
    paintRoute(pen, robot, why, STYLES[style], isSelected);
    for (const option of world.ball ? why.options : []) {
      if (option.chosen || isSelected) paintOption(pen, world.ball, option, STYLES[style]);
    }
  }
}

function paintRoute(pen, { position }, { route, target }, { color, dashes, width }, isSelected) {
  const shade = isSelected ? color : color + FAINT;
  pen.line([position, ...route]).stroke(shade, width * (isSelected ? 2.2 : 1.4), dashes);
  if (!target) return;
  const [[x, y], arm] = [target, pen.metres(width * CROSS)];
  for (const side of [arm, -arm]) pen.line([[x - arm, y - side], [x + arm, y + side]]).stroke(shade, 1.5 * width);
}

function paintOption(pen, ball, { name, score, target, chosen }, { color, width, labelBelow }) {
  const shade = chosen ? color : color + FAINT;
  pen.line([ball.position, target]).stroke(shade, width * (chosen ? 3 : 1.2), [0, chosen ? 7 : 5]);
  pen.arc(target, pen.metres(width * (chosen ? 4 : 2))).fill(shade);
  if (!chosen) return;
  const middle = target.map((end, axis) => (end + ball.position[axis]) / 2);
  pen.text(middle, `${name} ${score?.toFixed(3) ?? ""}`, { color, size: 12, weight: 600, below: labelBelow, halo: HALO });
}
