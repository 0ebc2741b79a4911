"""The figures of one game or of many, added up and laid out."""

import math
from collections import Counter
from typing import Any

from soccer_match.comparison import Difference, Verdict, confidence_sequence, pair_means, t_interval
from soccer_match.statistics import COUNTED

VERSION = 1  # of the JSON
Z_95 = 1.96  # standard deviations that hold 95% of a normal distribution

Game = dict[str, Any]  # one game's figures and events, as `--json` prints them


def wilson_interval(wins: int, games: int) -> tuple[float, float]:
    """Returns Wilson's 95% interval of a share, which is sound even for few games and for shares of 0 and 1."""
    middle = wins + Z_95**2 / 2
    radius = Z_95 * math.sqrt(wins * (games - wins) / games + Z_95**2 / 4)
    return max(0.0, (middle - radius) / (games + Z_95**2)), min(1.0, (middle + radius) / (games + Z_95**2))


def goal_difference(game: Game) -> int:
    """Returns the first team's goals minus the second's."""
    return int(game["teams"][0]["goals"] - game["teams"][1]["goals"])


def compare(games: list[Game], paired: bool, sequential: bool) -> Difference:
    """Returns the first team's goal difference for each game. A `sequential` interval allows for stopping early."""
    samples: list[float] = [goal_difference(game) for game in games]
    if paired and len(samples) > 1:
        samples = pair_means(samples)
    return confidence_sequence(samples) if sequential else t_interval(samples)


def combine(games: list[Game], paired: bool = False, margin: float | None = None) -> dict[str, Any]:
    """Returns the totals of the games, from the first team's side. A `margin` means that the test was sequential."""
    difference = compare(games, paired, sequential=margin is not None)
    differences = [goal_difference(game) for game in games]
    wins = sum(each > 0 for each in differences)
    return {
        "version": VERSION,
        "wins": wins,
        "draws": differences.count(0),
        "losses": sum(each < 0 for each in differences),
        "win_rate": round(wins / len(games), 3),
        "win_rate_interval": [round(end, 3) for end in wilson_interval(wins, len(games))],
        **{name: round(sum(game[name] for game in games), 2) for name in ("played", "elapsed", "stalls")},
        "teams": [_total([game["teams"][side] for game in games]) for side in (0, 1)],
        "games": games,
        "paired": paired,
        "margin": margin,
        "goal_difference": round(difference.mean, 3),
        "goal_difference_interval": [round(end, 3) for end in difference.interval if math.isfinite(end)] or None,
        "verdict": difference.verdict(margin or 0.0).value,
    }


def score_line(game: Game) -> str:
    """Returns a game's result in one line."""
    home, away = game["teams"]
    score = f"{home['goals']} : {away['goals']}"
    return f"{home['name']} ({home['color']})  {score}  {away['name']} ({away['color']})    seed {game['seed']}"


def table(result: dict[str, Any]) -> str:
    """Returns the result of `combine` as text: a column of figures for each team, and how they compare."""
    teams, games = result["teams"], result["games"]
    owned = sum(team["possession"] for team in teams)
    rows = {
        "": [team["name"] for team in teams],
        "goals": [team["goals"] for team in teams],
        "  after a pass": [_share(team["goals_after_pass"], team["goals"]) for team in teams],
        "shots": [team["shots"] for team in teams],
        "passes": [team["passes"] for team in teams],
        "  arrived": [_share(team["passes_arrived"], team["passes"]) for team in teams],
        "possession": [f"{team['possession'] / owned:.0%}" if owned else "-" for team in teams],
        "fouls": [sum(team["fouls"].values()) for team in teams],
    }
    for kind in sorted({*teams[0]["fouls"], *teams[1]["fouls"]}):
        rows[f"  {kind}"] = [team["fouls"].get(kind, 0) for team in teams]
    for name in COUNTED:
        always_shown = name in ("penalties_given_away", "restart_timeouts")
        if name not in ("shots", "passes", "passes_arrived") and (always_shown or any(team[name] for team in teams)):
            rows[name] = [team[name] for team in teams]
    width = max(len(str(cell)) for cells in rows.values() for cell in cells) + 3
    lines = [score_line(games[0]), ""] if len(games) == 1 else [""]
    lines += [f"{name.replace('_', ' '):<26}{a:>{width}}{b:>{width}}" for name, (a, b) in rows.items()]
    lines += ["", f"{result['played']:.0f} s of play in {result['elapsed']:.0f} s; stalls: {result['stalls']}"]
    if len(games) > 1:
        low, high = result["win_rate_interval"]
        record = f"won {result['wins']}, drew {result['draws']}, lost {result['losses']}"
        rate = f"win rate {result['win_rate']:.0%} (95% interval {low:.0%} to {high:.0%})"
        difference = compare(games, result["paired"], sequential=result["margin"] is not None)
        lines += [f"goal difference a game: {difference}", f"{teams[0]['name']} {record}: {rate}"]
        if result["paired"]:
            lines.append(conclusion(teams[0]["name"], teams[1]["name"], Verdict(result["verdict"]), result["margin"]))
    return "\n".join(lines)


def conclusion(first: str, second: str, verdict: Verdict, margin: float | None = None) -> str:
    """Returns a verdict as a sentence."""
    if verdict is Verdict.UNDECIDED:
        return f"these games do not show whether {first} or {second} is better"
    if verdict is Verdict.EQUAL:
        return f"{first} and {second} differ by less than {margin:g} goals a game"
    return f"{first} is {verdict.value} than {second}"


def _total(summaries: list[dict[str, Any]]) -> dict[str, Any]:
    names = ("goals", "goals_after_pass", "possession", *COUNTED)
    fouls = sum((Counter(summary["fouls"]) for summary in summaries), Counter[str]())
    sums = {name: round(sum(summary[name] for summary in summaries), 2) for name in names}
    return {"playbook": summaries[0]["playbook"], **sums, "fouls": dict(fouls), "name": summaries[0]["name"]}


def _share(part: int, whole: int) -> str:
    return f"{part} ({part / whole:.0%})" if whole else "0"
