"""The figures of one game or of many, added up and laid out."""

import math
from collections import Counter
from typing import Any

from soccer_match.statistics import COUNTED

VERSION = 1  # of the JSON
Z_95 = 1.96

Game = dict[str, Any]


def wilson_interval(wins: int, games: int) -> tuple[float, float]:
    """The 95% interval of a share, sound even for few games and for shares of 0 and 1."""
    middle = wins + Z_95**2 / 2
    spread = Z_95 * math.sqrt(wins * (games - wins) / games + Z_95**2 / 4)
    return max(0.0, (middle - spread) / (games + Z_95**2)), min(1.0, (middle + spread) / (games + Z_95**2))


def combine(games: list[Game]) -> dict[str, Any]:
    """Wins, draws and losses are the first team's."""
    margins = [game["teams"][0]["goals"] - game["teams"][1]["goals"] for game in games]
    wins = sum(margin > 0 for margin in margins)
    return {
        "version": VERSION,
        "wins": wins,
        "draws": margins.count(0),
        "losses": sum(margin < 0 for margin in margins),
        "win_rate": round(wins / len(games), 3),
        "win_rate_interval": [round(end, 3) for end in wilson_interval(wins, len(games))],
        **{name: round(sum(game[name] for game in games), 2) for name in ("played", "elapsed", "stalls")},
        "teams": [_total([game["teams"][side] for game in games]) for side in (0, 1)],
        "games": games,
    }


def score_line(game: Game) -> str:
    home, away = game["teams"]
    score = f"{home['goals']} : {away['goals']}"
    return f"{home['playbook']} ({home['color']})  {score}  {away['playbook']} ({away['color']})    seed {game['seed']}"


def table(result: dict[str, Any]) -> str:
    teams, games = result["teams"], result["games"]
    owned = sum(team["possession"] for team in teams)
    rows = {
        "": [team["playbook"] for team in teams],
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
        lines.append(f"{teams[0]['playbook']} {record}: {rate}")
    return "\n".join(lines)


def _total(sheets: list[dict[str, Any]]) -> dict[str, Any]:
    names = ("goals", "goals_after_pass", "possession", *COUNTED)
    fouls = sum((Counter(sheet["fouls"]) for sheet in sheets), Counter[str]())
    sums = {name: round(sum(sheet[name] for sheet in sheets), 2) for name in names}
    return {"playbook": sheets[0]["playbook"], **sums, "fouls": dict(fouls)}


def _share(part: int, whole: int) -> str:
    return f"{part} ({part / whole:.0%})" if whole else "0"
