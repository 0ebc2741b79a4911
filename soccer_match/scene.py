"""A situation on the built-in field, for tests and benchmarks: set it up, play it, and say what must come of it.

    scene = Scene(ball=rolling((-2.0, 1.0), toward=(-4.5, -0.4), speed=6.0), blue={0: (-4.3, 0.0)})
    scene.play(seconds=2, always=[no_goal, no_foul], eventually=[touches_ball(0)])

We are blue and attack +x, so the truth and our world share one frame. The checks are in `soccer_match.checks`.
"""

import math
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from simulator_node.autoref.events import Event
from simulator_node.autoref.referee import AutoReferee
from simulator_node.settings import SimulatorSettings
from simulator_node.simulator import Simulator
from simulator_node.truth import Player, TrueBall, TrueRobot, Truth
from soccer_core.drawing import Canvas
from soccer_core.faults import RobotFault
from soccer_core.geometry import ZERO, Vec, as_vec
from soccer_core.league import Call, Color
from soccer_core.orders import CHIP_ANGLE, Intent
from soccer_core.parameter_files import configured
from soccer_core.scene_setup import scene_setup
from soccer_core.world import World
from soccer_match.lockstep import FRAME, LockStep
from soccer_match.moments import moment
from soccer_match.plot import plot
from soccer_match.team import Parameters, Playbook, Team
from soccer_match.tracks import Tracks
from soccer_match.watching import how_to_watch, scene_bag

WARM_UP = 0.4  # at HALT, with everything still, so that the trackers know the field when the scene begins

Point = tuple[float, float]
Check = Callable[["Scene"], object]


class MovingBall(NamedTuple):
    """The arguments of `Simulator.place_ball`."""

    position: Vec
    velocity: Vec = ZERO
    height: float = 0.0
    climb: float = 0.0
    rolling: bool = False


def rolling(start: Point, toward: Point, speed: float) -> MovingBall:
    """Returns a ball that rolls from `start` toward a point."""
    return kicked(start, toward, speed)._replace(rolling=True)


def kicked(start: Point, toward: Point, speed: float) -> MovingBall:
    """Returns a ball that has just been kicked. It slides first, and so slows quickly."""
    return MovingBall(as_vec(start), (as_vec(toward) - as_vec(start)).unit * speed)


def chipped(start: Point, toward: Point, speed: float) -> MovingBall:
    """Returns a ball that has just been chipped at 45°."""
    return kicked(start, toward, speed * math.cos(CHIP_ANGLE))._replace(climb=speed * math.sin(CHIP_ANGLE))


class Scene:
    """A situation, with the field, the referee and the teams that play it.

    Robots are given by id, as (x, y), (x, y, heading) or (x, y, heading, vx, vy). They face the goal they attack.
    `playbook` plays blue and `opponent` yellow: each a playbook, its name or its path, or None to stand still.
    `parameters` go by node and name, as in `{"simulator": {"vision.cameras": 4}}`; the team's are for blue alone, and
    `opponent_parameters` for yellow. `faults` break blue's robots as the scene begins: `{1: "radio_dead"}`.
    The referee judges, and calls STOP when play breaks off; with `restarts` it then carries on as in a match.
    `record` names a bag, which the browser can replay.
    """

    def __init__(
        self,
        ball: MovingBall | Point = ZERO,
        blue: Mapping[int, tuple[float, ...]] | None = None,
        yellow: Mapping[int, tuple[float, ...]] | None = None,
        *,
        call: Call = Call.FORCE_START,
        placement: Point | None = None,
        playbook: Playbook | None = "default",
        opponent: Playbook | None = None,
        keeper: int = 0,
        preset: str = "realistic",
        division: str = "B",
        seed: int = 0,
        parameters: Parameters | None = None,
        restarts: bool = False,
        canvas: Canvas | None = None,
        opponent_parameters: Parameters | None = None,
        faults: Mapping[int, RobotFault | str] | None = None,
        opponent_keeper: int = 0,
        record: str | Path | None = None,
    ) -> None:
        field = {"preset": preset, "division": division, **(parameters or {}).get("simulator", {})}
        self.simulator = Simulator(configured(SimulatorSettings, field), seed)
        self.referee = AutoReferee(self.simulator, restarts=restarts)
        self.referee.pitch.keepers.update({Color.BLUE: keeper, Color.YELLOW: opponent_keeper})
        self.team = None if playbook is None else Team(Color.BLUE, playbook, parameters, canvas)
        self.opponent = None if opponent is None else Team(Color.YELLOW, opponent, opponent_parameters)
        self.touched: set[Player] = set()  # every robot that has touched the ball
        self._tracks = Tracks()
        self._bag = scene_bag(record)
        if self._bag:
            weakref.finalize(self, self._bag.close)
        teams = filter(None, (self.team, self.opponent))
        self._match = LockStep(self.simulator, self.referee, teams, self._tracks, bag=self._bag)

        start = ball if isinstance(ball, MovingBall) else MovingBall(as_vec(ball))
        robots = {Color.BLUE: blue or {}, Color.YELLOW: yellow or {}}
        self.simulator.place_ball(start.position)
        self._place_robots(robots, moving=False)
        for _ in range(round(WARM_UP / FRAME)):
            self._match.step()
        self.simulator.place_ball(*start)
        self._place_robots(robots, moving=True)
        for id, fault in (faults or {}).items():
            self.break_robot(id, fault)
        self._began = self.simulator.time
        self.give(call, placement)

    @classmethod
    def from_log(cls, file: str | Path, at: float, color: str = "blue", **changes: Any) -> "Scene":
        """Returns the scene that begins `at` seconds into a bag or a league log. Raises BadInput.

        The team that was `color` becomes blue, and the default playbook plays its opponent. `changes` are further
        arguments of `Scene`, such as `playbook`.
        """
        ball, blue, yellow, (call, *later_calls), keywords = scene_setup(*moment(file, at, color))
        start = MovingBall(Vec(*ball[0]), Vec(*ball[1]), *ball[2:])
        arguments: dict[str, Any] = {"ball": start, "blue": blue, "yellow": yellow, "call": call, **keywords}
        scene = cls(**(arguments | changes))
        for later_call in () if "call" in changes else later_calls:
            scene.step()  # so that the teams hear the preparation
            scene.give(later_call)
        return scene

    @property
    def time(self) -> float:
        """The time since the scene began. The truth's and the events' times count from `WARM_UP` earlier."""
        return self.simulator.time - self._began

    @property
    def truth(self) -> Truth:
        """What really is on the field."""
        return self.simulator.truth

    @property
    def ball(self) -> TrueBall:
        """The ball as it really is."""
        return self.truth.ball

    def robot(self, id: int, color: Color = Color.BLUE) -> TrueRobot:
        """Returns a robot as it really is."""
        return self.truth.robots[Player(color, id)]

    @property
    def world(self) -> World | None:
        """The latest world of blue's tracker."""
        return self.team.world if self.team else None

    @property
    def intents(self) -> dict[int, Intent]:
        """The latest intents of blue's strategy, by robot."""
        return {intent.id: intent for intent in self.team.intents.robots} if self.team else {}

    @property
    def events(self) -> list[Event]:
        """All that the referee has noted so far."""
        return self.referee.events

    def summary(self, color: Color = Color.BLUE) -> dict[str, Any]:
        """Returns a team's figures, as `soccer match` gives them."""
        return self._match.statistics.summary(color)

    def give(self, call: Call, placement: Point | None = None) -> None:
        """Makes a referee's call. A ball placement needs its target."""
        self.referee.give(call, None if placement is None else as_vec(placement))

    def break_robot(self, id: int, fault: RobotFault | str, color: Color = Color.BLUE) -> None:
        """Gives a robot a fault, of which its team is not told."""
        self.simulator.break_robot(color, id, fault)

    def repair_robot(self, id: int, fault: RobotFault | str | None = None, color: Color = Color.BLUE) -> None:
        """Ends that fault of a robot, or all that it has."""
        self.simulator.repair_robot(color, id, fault)

    def step(self) -> None:
        """Plays one sixtieth of a second."""
        before = self.simulator.time
        self._match.step()
        self.touched.update(touch.player for touch in self.truth.touches_after(before))

    def frames(self, seconds: float) -> Iterator[Truth]:
        """Plays for that long, and yields the truth after each sixtieth of a second."""
        for _ in range(round(seconds / FRAME)):
            self.step()
            yield self.truth

    def play(
        self, seconds: float, always: Iterable[Check] = (), eventually: Iterable[Check] = (), until: Check | None = None
    ) -> None:
        """Raises AssertionError unless each of `always` holds at every frame, and each of `eventually` at some frame.

        `until` is one more that must come true, and ends the play when it does.
        """
        always, awaited = list(always), [*eventually, *filter(None, [until])]
        for _ in self.frames(seconds):
            if broken := [check for check in always if not check(self)]:
                raise AssertionError(self._report(broken, "failed at"))
            awaited = [check for check in awaited if not check(self)]
            if until and until not in awaited:
                break
        if awaited:
            raise AssertionError(self._report(awaited, "had not come true by"))

    def plot(self, path: str | Path, title: str = "") -> None:
        """Draws the paths of the ball and the robots so far into an image file."""
        plot(path, self.simulator.geometry.field, self._tracks, title or f"After {self.time:.1f} s", self.events)

    def close(self) -> None:
        """Completes the scene's bag, which otherwise happens when the scene is dropped. It cannot be played further."""
        if self._bag:
            self._bag.close()

    def _place_robots(self, teams: Mapping[Color, Mapping[int, tuple[float, ...]]], moving: bool) -> None:
        for color, robots in teams.items():
            for id, (x, y, *rest) in robots.items():
                heading, *velocity = rest or [0.0 if color is Color.BLUE else math.pi]
                self.simulator.place_robot(
                    color, id, Vec(x, y), heading, Vec(*velocity) if velocity and moving else ZERO
                )

    def _report(self, checks: list[Check], verdict: str) -> str:
        """Returns the message for failed checks, with the last events and each robot's role."""
        names = ", ".join(getattr(check, "__name__", repr(check)) for check in checks)
        x, y = self.ball.position
        lines = [f"{names} {verdict} {self.time:.2f} s, with the ball at ({x:.2f}, {y:.2f})"]
        for time, kind, team, robot, _ in self.events[-8:]:
            who = f"{team.value if team else ''} {'' if robot is None else robot}"
            lines.append(f"  {time - self._began:5.2f} s  {kind.value} {who}".rstrip())
        lines += [f"  robot {id}: {intent.role}" for id, intent in self.intents.items()]
        return "\n".join([*lines, how_to_watch(self._bag)])
