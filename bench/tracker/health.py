"""How often the health monitor is wrong about a sound robot, and how soon it finds a broken one, in whole matches.

    python -m bench.tracker.health --matches 20                     # sound robots, on `harsh`
    python -m bench.tracker.health --matches 4 --preset tournament  # with faults

The default playbook plays itself, and both teams are judged. A verdict is an ability that a team takes a robot to lack.
"""

import argparse
from collections import Counter, defaultdict
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from simulator_node.settings import PRESETS, SimulatorSettings
from simulator_node.truth import Player
from soccer_core import heap
from soccer_core.faults import RobotFault
from soccer_core.parameter_files import configured
from soccer_match.game import DURATION, Fixture, prepare
from soccer_match.lockstep import LockStep

LONG = 1.0  # s

# The faults that make it right to take each ability away.
CAUSES = {
    "drives": {RobotFault.RADIO_DEAD, RobotFault.RADIO_LOSSY, RobotFault.WHEELS_BLOCKED},
    "kicks": {RobotFault.KICKER_DEAD, RobotFault.KICKER_SLOW, RobotFault.BATTERY_SAGGING},
    "chips": {RobotFault.KICKER_DEAD, RobotFault.KICKER_SLOW, RobotFault.BATTERY_SAGGING, RobotFault.NO_CHIP},
    "dribbles": {RobotFault.DRIBBLER_DEAD},
    "senses_ball": {RobotFault.SENSOR_STUCK_ON, RobotFault.SENSOR_STUCK_OFF},
}


class Finding(NamedTuple):
    player: Player
    ability: str


class HealthScore:
    """Compares the teams' verdicts with the simulator's faults, frame by frame."""

    def __init__(self) -> None:
        self.wrong: defaultdict[str, list[float]] = defaultdict(list)  # how long each lasted, by ability
        self.found: defaultdict[RobotFault, list[float]] = defaultdict(list)  # how long each took
        self.given = Counter[RobotFault]()

    def play(self, match: LockStep) -> None:
        """Plays a match to its end, and prints each wrong verdict that lasted long."""
        wrong_since: dict[Finding, tuple[float, str]] = {}
        undetected: dict[tuple[Player, RobotFault], float | None] = {}  # when each began; None once it has been found
        held: dict[Finding, str] = {}
        while not match.referee.is_over or held:
            match.step()
            now, faults = match.simulator.time, match.simulator.faults
            before, held = held, {} if match.referee.is_over else dict(_verdicts(match))
            present = {(player, fault) for player in faults for fault in faults[player]}
            self.given.update(fault for _, fault in present - undetected.keys())
            undetected = {key: undetected.get(key, now) for key in present}
            for verdict in held:
                causes = CAUSES[verdict.ability].intersection(faults.get(verdict.player, ()))
                if not causes and verdict not in before:
                    wrong_since[verdict] = now, held[verdict]
                for fault in causes:
                    if (began := undetected[verdict.player, fault]) is not None:
                        self.found[fault].append(now - began)
                        undetected[verdict.player, fault] = None
            for verdict in wrong_since.keys() - held.keys():
                (since, reason), (color, id) = wrong_since.pop(verdict), verdict.player
                self.wrong[verdict.ability].append(now - since)
                if now - since > LONG:
                    has = ", ".join(sorted(faults.get(verdict.player, ())))
                    print(f"  {color.value} {id} from {since:.1f} s to {now:.1f} s: {verdict.ability}, {reason} {has}")

    def report(self) -> None:
        print(f"{'ability':<18}{'wrong verdicts':>16}{f'over {LONG:g} s':>10}{'longest':>10}")
        for ability in CAUSES:
            lasted = self.wrong[ability]
            long = sum(each > LONG for each in lasted)
            print(f"{ability:<18}{len(lasted):>16}{long:>10}{max(lasted, default=0):>8.2f} s")
        if self.given:
            print(f"\n{'fault':<18}{'given':>16}{'found':>10}{'median':>10}")
        for fault, count in sorted(self.given.items()):
            times = self.found[fault]
            print(f"{fault.value:<18}{count:>16}{len(times):>10}" + (f"{median(times):>8.2f} s" if times else ""))


def _verdicts(match: LockStep) -> Iterator[tuple[Finding, str]]:
    """Yields the verdicts of both teams just now, each with its reason."""
    for team in match.teams:
        for health in team.world.health if team.world else ():
            lacking = (ability for ability in CAUSES if not getattr(health, ability))
            yield from ((Finding(Player(team.color, health.id), ability), health.reason) for ability in lacking)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--matches", type=int, default=20)
    parser.add_argument("--seed", type=int, default=1, help="of the first match; each takes the next")
    parser.add_argument("--duration", type=float, default=DURATION, help="playing time of a match")
    parser.add_argument("--preset", choices=PRESETS, default="harsh")
    parser.add_argument("--no-feedback", action="store_true", help="no reply of a robot arrives")
    arguments = parser.parse_args()
    field = {"preset": arguments.preset, "duration": arguments.duration}
    score = HealthScore()
    lost = {"radio.lost_replies": 1.0} if arguments.no_feedback else {}
    for seed in range(arguments.seed, arguments.seed + arguments.matches):
        match = prepare(Fixture(configured(SimulatorSettings, field | lost | {"seed": seed})))
        heap.settle()
        score.play(match)
        wrong = sum(map(len, score.wrong.values()))
        print(f"seed {seed} played; wrong verdicts so far: {wrong}", flush=True)
    score.report()


if __name__ == "__main__":
    main()
