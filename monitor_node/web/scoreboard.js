// The score, the clock and the state of the game.

import { find, minutes, sentence, write } from "./dom.js";

const STAGES = [
  "Before kick-off", "First half", "Half time", "Second half", "Second half", "Break", "Extra time", "Extra time",
  "Half time", "Extra time", "Extra time", "Break", "Shoot-out", "Full time",
]; // by the league's numbers
const TONES = { halt: "bad", timeout: "warn", stop: "warn" };

export function showGame(game) {
  const colors = { our: game.color, their: game.color === "blue" ? "yellow" : "blue" };
  showTeam(colors.our, game.us, "us");
  showTeam(colors.their, game.them, "them");
  find("#scoreboard").classList.toggle("swapped", (game.color === "blue") === game.flipped);
  write(find("#clock"), game.stage_time_left === null ? "–:––" : minutes(game.stage_time_left));
  write(find("#stage"), STAGES[game.stage]);

  const side = game.phase.match(/(our|their)_/)?.[1];
  find("#phase").className = `pill ${colors[side] ?? TONES[game.phase] ?? ""}`;
  write(find("#phase"), phaseName(game.phase));
  const notes = [
    side && game.action_time_left > 0 && `${Math.ceil(game.action_time_left)} s left`,
    game.next_phase && `next: ${phaseName(game.next_phase).toLowerCase()}`,
  ];
  write(find("#phase-note"), notes.filter(Boolean).join(" · "));
}

const phaseName = (phase) => sentence(phase).replace("kickoff", "kick-off");

function showTeam(color, team, whose) {
  const count = (number, what) => number > 0 && `${number} ${what}${number > 1 ? "s" : ""}`;
  const record = [count(team.red_cards, "red card"), count(team.yellow_cards, "yellow card"), count(team.fouls, "foul")];
  write(find(`#${color} .name`), team.name || sentence(color));
  write(find(`#${color} small`), [whose, ...record].filter(Boolean).join(" · "));
  write(find(`#${color} .score`), team.score);
}
