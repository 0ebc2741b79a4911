"""The default playbook against each sparring partner: five-minute matches, with colours and ends alternating."""

from argparse import ArgumentParser

from joblib import Parallel, delayed

from simulator_node.autoref.events import OFFENCES, Kind
from simulator_node.settings import SimulatorSettings
from soccer_core.league import Color
from soccer_match import report
from soccer_match.game import DURATION, Fixture, play

OPPONENTS = ("classic", "rush", "bus")
BLEMISHES = {kind.value for kind in (*OFFENCES, Kind.RESTART_TIMEOUT, Kind.PLACEMENT_FAILED)}


def fixture(opponent: str, seed: int, division: str) -> Fixture:
    """Returns the game of a seed, which also picks the colours and ends."""
    settings = SimulatorSettings(seed=seed, duration=DURATION, division=division)
    return Fixture(settings, "default", opponent, Color.YELLOW if seed % 2 else Color.BLUE, seed % 4 >= 2)


def blemishes(game: report.Game) -> str:
    """Lists our fouls and stalls with their times, so that a recording can show them."""
    ours = game["teams"][0]["color"]
    return " ".join(
        f"{event['kind']}@{event['time']:.0f}"
        for event in game["events"]
        if event["kind"] == Kind.NO_PROGRESS.value or (event["team"] == ours and event["kind"] in BLEMISHES)
    )


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("opponents", nargs="*", default=OPPONENTS, metavar="PLAYBOOK")
    parser.add_argument("--games", type=int, default=2, help="against each")
    parser.add_argument("--jobs", type=int, default=-1)
    parser.add_argument("--division", default="B", choices=("A", "B"))
    arguments = parser.parse_args()
    fixtures = [
        fixture(name, seed, arguments.division) for seed in range(arguments.games) for name in arguments.opponents
    ]
    games = []
    for game in Parallel(arguments.jobs, return_as="generator")(map(delayed(play), fixtures)):
        games.append(game)
        print(report.score_line(game), blemishes(game), flush=True)
    for name in arguments.opponents:
        print("\n" + report.table(report.combine([game for game in games if game["teams"][1]["playbook"] == name])))


if __name__ == "__main__":
    main()
