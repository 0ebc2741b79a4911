"""Pins what tracker, strategy and planner put out, frame by frame. `make references` stores today's output.

A reference holds one checksum for each frame, stage and robot: a weighted sum of that output's numbers, in thousandths
of their units. That is small enough to keep in git, and still says where a change first shows.
"""

import math
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simulator_node.settings import SimulatorSettings
from soccer_core.field import MAX_ROBOT_ID
from soccer_core.game import GameState
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color
from soccer_core.orders import Command, Commands, Intent, Intents, Kick
from soccer_core.world import Robot, World
from soccer_match.game import Fixture, prepare
from soccer_match.lockstep import FRAME
from soccer_match.scene import Scene
from soccer_match.team import Team
from soccer_wire import log, referee, vision

TESTS = Path(__file__).parents[1] / "test"
FOLDER = TESTS / "references"
RECORDING = TESTS / "samples" / "e0cec83" / "match.log.gz"

STAGES = ("tracker", "strategy", "planner")
OTHERS = MAX_ROBOT_ID + 1  # the column after the robots': the ball and the opponents, or the name of the play
SCALE = 1000
TOLERANCE = 1  # in checksum units. Another processor's last bits can tip the rounding, but no more
COMMAND_DIGITS = 3

Checksums = NDArray[np.int64]  # [frame, stage, robot]


class Trace:
    """Records a team's output in every cycle.

    It also rounds the team's commands. A match is chaotic, and would otherwise grow the last bits in which two
    processors differ into another match.
    """

    def __init__(self, team: Team | None) -> None:
        assert team
        self._frames: list[Checksums] = []
        self._plan = team.planner.plan
        team.planner.plan = self._record  # type: ignore[method-assign]

    @property
    def checksums(self) -> Checksums:
        return np.array(self._frames)

    def _record(self, world: World, game: GameState, intents: Intents, now: float | None = None) -> Commands:
        commands = self._plan(world, game, intents, now)
        frame = np.zeros((len(STAGES), OTHERS + 1), np.int64)
        tracker, strategy, planner = frame
        ball = (*world.ball.position, *world.ball.velocity, world.ball.height) if world.ball else ()
        tracker[OTHERS] = _checksum(*ball, *(number for foe in world.foes for number in _robot_numbers(foe)))
        strategy[OTHERS] = _checksum(_text_number(intents.play))
        for robot in world.friends:
            tracker[robot.id] = _checksum(*_robot_numbers(robot))
        for intent in intents.robots:
            strategy[intent.id] = _checksum(*_intent_numbers(intent))
        for each in commands.robots:
            planner[each.id] = _checksum(*each.velocity, each.spin, *(each.kick or ()), each.dribble)
        self._frames.append(frame)
        return commands._replace(robots=tuple(map(_rounded, commands.robots)))


def first_difference(stored: Checksums, fresh: Checksums) -> str | None:
    """Returns a sentence that names the first frame, stage and robot that differ, or None if all agree."""
    shared = min(len(stored), len(fresh))
    for frame, stage, robot in np.argwhere(np.abs(stored[:shared] - fresh[:shared]) > TOLERANCE)[:1]:
        who = f"robot {robot}" if robot < OTHERS else "the play" if STAGES[stage] == "strategy" else "the ball or a foe"
        return f"frame {frame}: the {STAGES[stage]}'s output for {who} differs"
    return None if len(stored) == len(fresh) else f"there are {len(fresh)} frames, not {len(stored)}"


def load(case: str) -> Checksums:
    with np.load(FOLDER / f"{case}.npz") as stored:
        return stored["steps"].T.cumsum(axis=0, dtype=np.int64)


def store(case: str, checksums: Checksums) -> None:
    """Writes each robot's steps from frame to frame, which are small and so compress well."""
    steps = np.diff(checksums, axis=0, prepend=0).astype(np.int32)
    np.savez_compressed(FOLDER / f"{case}.npz", steps=np.ascontiguousarray(steps.T))


def match(seconds: float, opponent: str, **settings: Any) -> Checksums:
    """Plays the default playbook against `opponent`, and returns the default's output."""
    game = prepare(Fixture(SimulatorSettings(**settings), away=opponent))
    trace = Trace(game.teams[0])
    Trace(game.teams[1])  # for its rounding
    for _ in range(round(seconds / FRAME)):
        game.step()
    return trace.checksums


def restart(seconds: float, call: Call, ball: tuple[float, float], **options: Any) -> Checksums:
    """Plays on from one of the referee's calls, which a short match would seldom bring."""
    blue = {0: (-4.2, 0.0), 1: (-2.8, 0.6), 2: (-3.0, -1.4), 3: (-3.2, 1.6)}
    yellow = {0: (4.4, 0.0), 1: (2.8, -0.6), 2: (3.0, 1.4)}
    scene = Scene(ball, blue, yellow, call=call, opponent="default", restarts=True, **options)
    trace = Trace(scene.team)
    Trace(scene.opponent)
    scene.play(seconds)
    return trace.checksums


def recording() -> Checksums:
    """Feeds a league log to a blue team, whose commands go nowhere."""
    team = Team(Color.BLUE)
    trace = Trace(team)
    for time, kind, data in log.read(RECORDING, print):
        if kind is log.RecordKind.REFEREE:
            team.referee.hear(referee.decode(data), time)
        elif kind is log.RecordKind.VISION:
            detections, geometry, _ = vision.decode(data, time)
            if geometry:
                team.tracker.set_geometry(geometry)
            if detections:
                team.answer(detections)
    return trace.checksums


CASES: dict[str, Callable[[], Checksums]] = {
    "classic": lambda: match(35, "classic", seed=1),
    "rush_on_harsh": lambda: match(15, "rush", seed=2, preset="harsh"),
    "bus_in_division_a": lambda: match(10, "bus", seed=3, division="A"),
    "placement": lambda: restart(14, Call.BALL_PLACEMENT_BLUE, (-1.0, 3.25), placement=(3.8, -2.6)),
    "penalty": lambda: restart(10, Call.PREPARE_PENALTY_BLUE, (-1.5, 0.0)),
    "recording": recording,
}


def _checksum(*numbers: float) -> int:
    """Weighs each number differently, by 1 to 2, so that two changes are unlikely to cancel."""
    return round(SCALE * math.fsum(number * (1 + math.sqrt(2) * index % 1) for index, number in enumerate(numbers)))


def _robot_numbers(robot: Robot) -> tuple[float, ...]:
    return *robot.position, *robot.velocity, *_direction(robot.heading), robot.spin, robot.has_ball


def _intent_numbers(intent: Intent) -> Iterator[float]:
    yield from (_text_number(intent.role), intent.dribble, intent.avoid_ball, intent.plays_ball, intent.priority)
    yield from (*intent.velocity, intent.spin, intent.max_speed or 0.0, *_direction(intent.heading))
    yield from (*(intent.target or ()), *(intent.kick or ()))


def _direction(heading: float | None) -> tuple[float, float]:
    """Returns a unit vector, which has no jump at ±π."""
    return (0.0, 0.0) if heading is None else (math.cos(heading), math.sin(heading))


def _text_number(text: str) -> float:
    return zlib.crc32(text.encode()) / 2**32


def _rounded(command: Command) -> Command:
    x, y, spin = (round(number, COMMAND_DIGITS) for number in (*command.velocity, command.spin))
    kick = command.kick and Kick(round(command.kick.speed, COMMAND_DIGITS), *command.kick[1:])
    return command._replace(velocity=Vec(x, y), spin=spin, kick=kick)


if __name__ == "__main__":
    for name, play in CASES.items():
        store(name, play())
