"""Runs one scrimmage, from starting its programs to the verdict."""

import asyncio
import signal
from collections.abc import Callable, Iterable
from contextlib import closing
from pathlib import Path
from time import monotonic
from typing import Any, NamedTuple

from soccer_core.field import Field
from soccer_core.league import Call, Color, Stage, TeamInfo
from soccer_core.settings import BadInput
from soccer_match.scrimmage import controller
from soccer_match.scrimmage.chores import LINE_UP_TIME, Chore, Chores
from soccer_match.scrimmage.controller import ControllerLink
from soccer_match.scrimmage.isolation import STOP_SIGNALS
from soccer_match.scrimmage.programs import Programs
from soccer_match.scrimmage.validity import ValidityCheck, machine_load
from soccer_match.scrimmage.watch import SEEN_TIMEOUT, LeagueListener
from soccer_ros.arguments import TeamArguments
from soccer_ros.processes import Process
from soccer_wire import simulation, udp

VERSION = 1  # of the JSON
LOG_NAME = "game.log.gz"
POLL_PERIOD, CHORE_PERIOD = 0.05, 0.5  # s
STALL_TIMEOUT = 180.0  # s with no running play, which is more than two failed placements take
REFEREE_TIMEOUT = 5.0  # s of silence
AWAKE_DISTANCE = 0.2  # m; a team is up once one of its robots has driven so far
INTERRUPTED = "the game was interrupted"


class ScrimmagePlan(NamedTuple):
    """Everything that was asked for, checked."""

    programs: dict[str, Process]  # simulator, team and opponent; perhaps setup, controller and autoref
    arguments: TeamArguments  # our colour, and the league's addresses
    names: dict[Color, str]
    robots: dict[Color, int | None]  # None is a full team
    duration: float
    folder: Path
    api_port: int
    start_timeout: float
    warm_up: float = 0.0  # s of play in a game that comes first, and does not count


class Abandoned(Exception):
    """The game cannot go on. The message says why."""


def play(plan: ScrimmagePlan, say: Callable[[str], object]) -> dict[str, Any]:
    """Plays the game, tells `say` how it goes, and returns the result. Raises BadInput if it never begins."""
    with closing(LeagueListener(plan.arguments, str(plan.folder / LOG_NAME))) as listener:
        return asyncio.run(Scrimmage(plan, listener, say).run())


class Scrimmage:
    """One game. With no game controller among its programs, the built-in field referees and does its own chores."""

    def __init__(self, plan: ScrimmagePlan, listener: LeagueListener, say: Callable[[str], object]) -> None:
        self._plan, self._listener, self._say = plan, listener, say
        self._sideline = listener.sideline
        self._programs = Programs(plan.folder)
        self._link = ControllerLink(plan.api_port) if "controller" in plan.programs else None
        self._is_interrupted = False
        listener.is_recording = not plan.warm_up
        for number in STOP_SIGNALS:
            signal.signal(number, self._interrupt)

    async def run(self) -> dict[str, Any]:
        """Returns the result, as `--json` prints it. Raises BadInput if the game never begins."""
        serving = self._link and asyncio.create_task(self._link.serve())
        try:
            chores = await self._prepare()
        except Abandoned as reason:
            raise BadInput(f"no game: {reason}") from None
        self._listener.validity = validity = ValidityCheck(monotonic())
        void = []
        try:
            await self._play(chores, validity, self._plan.duration)
        except Abandoned as reason:
            void.append(str(reason))
        if serving:
            serving.cancel()
        void += validity.objections() + [problem for problem in [self._listener.recorder.problem] if problem]
        return {
            "version": VERSION,
            "valid": not void,
            "void": void,
            "played": round(self._sideline.played, 1),
            **validity.figures(),
            "teams": [self._team(color) for color in self._colors],
            "log": str(self._listener.recorder.path),
        }

    @property
    def _colors(self) -> tuple[Color, Color]:
        """Our colour, and the opponent's."""
        ours = Color(self._plan.arguments.color)
        return ours, ours.other

    async def _prepare(self) -> Chores:
        """Starts each program once those that it needs are up, and returns when both teams play."""
        plan, sideline, link = self._plan, self._sideline, self._link
        self._start("simulator")
        address = f"{plan.arguments.vision_address}:{plan.arguments.vision_port}"
        await self._until(lambda: sideline.field, f"the simulator sent no geometry to {address}", "simulator")
        self._start("setup")
        await self._until(lambda: not self._programs.is_running("setup"), "the set-up did not finish", "setup")
        assert sideline.field
        full_team = 11 if sideline.field.is_division_a else 6
        if any((count or 0) > full_team for count in plan.robots.values()):
            raise Abandoned(f"on this field a team has {full_team} robots at most")
        robots = {color: count or full_team for color, count in plan.robots.items()}
        chores = Chores(sideline, sideline.field, robots, plan.warm_up or plan.duration)
        await self._line_up(chores, robots)
        if link:
            self._start("controller")
            await self._until(lambda: link.is_connected, f"nothing answered at {link.url}", "controller")
            await self._do(controller.new_match(sideline.field.is_division_a, plan.names))
        self._start("autoref", "team", "opponent")
        await self._begin()
        return await self._warm_up(chores, sideline.field, robots) if plan.warm_up else chores

    async def _warm_up(self, chores: Chores, field: Field, robots: dict[Color, int]) -> Chores:
        """Plays the game that does not count. Then it begins the real one, and returns that one's chores."""
        plan, sideline = self._plan, self._sideline
        await self._play(chores, ValidityCheck(monotonic()), plan.warm_up, "warm-up, ")
        await self._do(controller.new_match(field.is_division_a, plan.names))
        await self._until(
            lambda: sideline.packet and sideline.packet.stage is Stage.NORMAL_FIRST_HALF_PRE,
            "the game controller did not begin a new match",
            "controller",
        )
        chores = Chores(sideline, field, robots, plan.duration)
        await self._line_up(chores, robots)
        sideline.played, self._listener.is_recording = 0.0, True
        await self._pause(LINE_UP_TIME)
        await self._begin()
        return chores

    async def _begin(self) -> None:
        """Returns when both teams are up, and the referee has ended the first HALT."""
        sideline = self._sideline
        if self._link:
            await self._await_teams()
            await self._do([controller.auto_continue(True)])
            sideline.called = monotonic()  # the wait for the teams was no blocked restart
        await self._until(
            lambda: sideline.packet and sideline.packet.call is not Call.HALT, "a team sent no commands", "opponent"
        )

    async def _line_up(self, chores: Chores, robots: dict[Color, int]) -> None:
        """Lines the teams up, and waits until vision shows just that many of each."""
        players = {(color, id) for color, count in robots.items() for id in range(count)}
        await self._pause(CHORE_PERIOD)  # for every camera to show its robots
        await self._do([chores.line_up()])
        problem = f"the simulator did not line the robots up when asked at port {self._plan.arguments.control_port}"
        await self._until(lambda: self._sideline.robots.keys() == players, problem, "simulator")

    async def _await_teams(self) -> None:
        """Calls STOP, and waits until each team shows that it is up by driving to its places."""
        sideline = self._sideline
        await self._until(lambda: sideline.packet, "the game controller sent no referee packet", "controller")
        await self._pause(SEEN_TIMEOUT)
        lined_up = sideline.robots
        await self._do([controller.proceed(controller.Offer("RESUME_FROM_HALT"))])
        for color, name in zip(self._colors, ("team", "opponent"), strict=True):

            def has_moved(color: Color = color) -> bool:
                own = ((player, place) for player, place in sideline.robots.items() if player.color is color)
                return any(place.distance(lined_up.get(player, place)) > AWAKE_DISTANCE for player, place in own)

            await self._until(has_moved, f"the {color.value} robots did not move in STOP", name)

    async def _play(self, chores: Chores, validity: ValidityCheck, duration: float, title: str = "") -> None:
        """Does the chores and samples the machine until the final whistle."""
        sideline, played, moved_on, told = self._sideline, 0.0, monotonic(), ""
        machine_load()
        while (packet := sideline.packet) and packet.stage is not Stage.POST_GAME:
            now = monotonic()
            if now >= validity.due:
                validity.sample(now, machine_load())
            if sideline.played > played:
                played, moved_on = sideline.played, now
            if now - sideline.heard > REFEREE_TIMEOUT:
                raise Abandoned(f"the referee was silent for {REFEREE_TIMEOUT:g} s")
            if now - moved_on > STALL_TIMEOUT:
                raise Abandoned(f"play did not resume from {packet.call.name} within {STALL_TIMEOUT:g} s")
            if self._link:
                await self._do(chores.due(packet, self._link.offers, now))
            half = "first" if packet.stage < Stage.NORMAL_HALF_TIME else "second"
            if (news := f"{half} half, blue {packet.blue.score} : {packet.yellow.score} yellow") != told:
                self._say(f"{title}{played:3.0f} of {duration:g} s: {news}")
                told = news
            await self._pause(CHORE_PERIOD)

    def _start(self, *names: str) -> None:
        for name in filter(self._plan.programs.__contains__, names):
            self._say(f"starting the {name}")
            self._programs.start(self._plan.programs[name])

    async def _do(self, chores: Iterable[Chore]) -> None:
        for chore in chores:
            if isinstance(chore, simulation.Control):
                with udp.sender() as outlet:
                    udp.send(
                        outlet, simulation.encode_control(chore), (udp.LOOPBACK, self._plan.arguments.control_port)
                    )
            elif self._link:
                await self._link.send(chore)

    async def _until(self, condition: Callable[[], object], problem: str, program: str) -> None:
        """Waits for a step of the start. Raises Abandoned, with the `problem` and the file of the likely culprit."""
        deadline = monotonic() + self._plan.start_timeout
        while not condition():
            if monotonic() > deadline:
                raise Abandoned(
                    f"{problem} within {self._plan.start_timeout:g} s; see {self._programs.output(program)}"
                )
            await self._pause(POLL_PERIOD)

    async def _pause(self, seconds: float) -> None:
        """Listens for that long. Raises Abandoned at Ctrl-C, or when a program has ended."""
        end = monotonic() + seconds
        while monotonic() < end:
            await asyncio.sleep(POLL_PERIOD)
            self._listener.poll()
            if reason := INTERRUPTED if self._is_interrupted else self._programs.failure():
                raise Abandoned(reason)

    def _interrupt(self, *_: object) -> None:
        self._is_interrupted = True

    def _team(self, color: Color) -> dict[str, Any]:
        info: TeamInfo = getattr(self._sideline.packet, color.value)
        counts = {"goals": info.score, "fouls": info.fouls, "yellow_cards": info.yellow_cards}
        return {"name": self._plan.names[color], "color": color.value, **counts, "red_cards": info.red_cards}
