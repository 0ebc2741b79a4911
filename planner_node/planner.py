"""Turns the whole team's intents into commands, once for each world."""

import math
import random

from planner_node import sketch
from planner_node.driver import Driver
from planner_node.explanation import plan_of
from planner_node.layout import field_of, new_box, numbers_of, writer
from planner_node.manual import ManualDriving
from planner_node.navigator import Navigator
from planner_node.parabola_driver import ParabolaDriver
from planner_node.rulebook import Permit, Rulebook
from planner_node.settings import PlannerSettings
from planner_node.surroundings import Surroundings, start_cycle
from planner_node.timing import CycleTimer
from planner_node.traffic import SENSELESS, states_of
from planner_node.trajectory import LEAST_SPEED
from soccer_core.drawing import Canvas
from soccer_core.field import DIVISION_B, MAX_ROBOT_ID
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec
from soccer_core.orders import Command, Commands, Intent, Intents
from soccer_core.reasons import Plans, RobotPlan
from soccer_core.unseen import UnseenRobots
from soccer_core.world import Ball, Robot, World

STANDSTILLS = {Phase.HALT: "the referee's halt, or no referee", Phase.TIMEOUT: "the timeout"}
SILENT_INPUT = "silence from the tracker, the strategy or the referee"
UNSEEN = "a lack of vision or of intents, unless the parameter manual.blind_speed is set"
NOTICEABLE_SHARE = 0.95  # of the speed limit; lateness that leaves more is not worth naming


class Planner:
    """Plans commands that keep to the rules and the limits, and avoid crashes, whatever the intents ask."""

    def __init__(self, settings: PlannerSettings | None = None, canvas: Canvas | None = None) -> None:
        self.settings = settings or PlannerSettings()
        self.emergency_stop = False
        self.manual = ManualDriving()
        self._surroundings = new_box(Surroundings)
        self._write_cycle = writer(self._surroundings, "cycle")
        self._loaded_settings: dict[str, object] = {}
        self._rulebook = Rulebook(self.settings)
        self._navigator = Navigator(self.settings, self._surroundings)
        self._drivers: dict[int, Driver] = {}
        self._timer = CycleTimer()
        self._unseen_robots = UnseenRobots()
        self._run, self._sequence = random.SystemRandom().getrandbits(31), 0
        self._canvas = Canvas()
        self._warm_up()
        self._canvas = canvas or self._canvas
        # What `explain` tells of: the last world, and why no robot could move in it.
        self._world, self._standstill = World(0.0, DIVISION_B), SILENT_INPUT

    def plan(self, world: World, game: GameState, intents: Intents, now: float | None = None) -> Commands:
        """Returns a command for each of our robots in the world. A robot with no intent stands.

        `now` is the time by which the orders in `manual` lapse. By default it is the world's.
        """
        if self.manual.orders and world.parked:
            world = _unparked(world, self.manual.ids)
        self._world = world = _without_nonsense(world)
        self._load_settings()
        self._rulebook.open(world, game)
        self._timer.tick(world, self.settings.lateness)
        self._standstill = self._why_all_stand(game)
        if self._standstill:
            self._drivers = {}
            placed = [Command(each.id, seen=each.seen, seen_age=each.seen_age) for each in world.friends]
            return self._commands([*placed, *map(Command, world.lost)])

        now, asked = world.time if now is None else now, {intent.id: intent for intent in intents.robots}
        unattended = self._take_hand_orders(asked, now) if self.manual.orders else []
        self._start_cycle(world)
        limits, keeper, share = world.limits, game.us.keeper, self._timer.speed_share
        drivers, commands = {}, {}
        team = self._by_right_of_way(world, keeper, asked)
        for robot, intent, permit in team:
            id, acceleration = robot.id, limits.acceleration
            if id == keeper and intent.plays_ball and self._shot_is_coming(world, robot):
                acceleration *= self.settings.save_boost
            drivers[id] = driver = self._drivers.get(id) or self._new_driver(robot)
            speed = 0.0 if id in unattended else min(permit.speed, limits.speed) * share
            commands[id] = driver.drive(robot, intent, permit, speed, acceleration, id == keeper)
        self._drivers = drivers
        for id in world.lost:  # it turns on the spot, to show its camera the field
            commands[id] = Command(id, spin=min(self.settings.control.lost_spin, limits.spin))
        for id in self.manual.orders:
            if id not in drivers:
                commands[id] = self._blind_command(id, game, now)
        sketch.draw(self._canvas, world.field, drivers.values(), (permit for _, _, permit in team))
        return self._commands([commands[id] for id in sorted(commands)])

    def stop(self) -> Commands:
        """Returns commands that stop every robot that there could be, seen or not."""
        self._drivers, self._standstill = {}, SILENT_INPUT
        return self._commands([Command(id) for id in range(MAX_ROBOT_ID + 1)])

    def plan_blind(self, game: GameState, now: float) -> Commands:
        """Returns the commands for when there is no world: all stop, but for those that may be driven blind by hand."""
        commands = self.stop()
        self._world = self._world._replace(friends=(), lost=())
        self._standstill = self._why_all_stand(game)
        driven = () if self._standstill else self.manual.orders
        robots = (self._blind_command(each.id, game, now) if each.id in driven else each for each in commands.robots)
        return commands._replace(robots=tuple(robots))

    def explain(self) -> Plans:
        """Returns the way that each robot was to go in the last cycle, and what held it back. It changes nothing."""
        world, unseen = self._world, "" if self.settings.manual.blind_speed else UNSEEN
        reasons = dict.fromkeys(world.lost, "not knowing where it is") | dict.fromkeys(self.manual.orders, unseen)
        reasons |= {robot.id: "" for robot in world.friends}
        plans = {id: RobotPlan(id, (), self._standstill or reason) for id, reason in reasons.items()}
        plans |= {id: plan_of(id, driver, self._why_slow(id, driver)) for id, driver in self._drivers.items()}
        return Plans(world.time, tuple(plans[id] for id in sorted(plans)))

    def _new_driver(self, robot: Robot) -> Driver:
        kind = ParabolaDriver if self.settings.follower == "parabola" else Driver
        return kind(robot, self._surroundings, self._navigator)

    def _why_all_stand(self, game: GameState) -> str:
        """Returns the reason for which no robot may move, or an empty text."""
        if self.emergency_stop:
            return "the emergency stop"
        return STANDSTILLS.get(game.phase) or (
            "" if _is_drivable(self._world) else "limits or sizes that make no sense"
        )

    def _why_slow(self, id: int, driver: Driver) -> str:
        """Returns the reason for which a robot's speed limit was below the robots' own, or an empty text."""
        limit, share = driver.speed_limit.item(), self._timer.speed_share
        if not limit:
            return "silence from whoever drives it by hand" if id in self.manual.orders else "the shoot-out"
        if share < NOTICEABLE_SHARE:
            return "late frames or commands"
        return "the speed limit of a stoppage" if limit < self._world.limits.speed * share else ""

    def _commands(self, commands: list[Command]) -> Commands:
        self._sequence += 1
        return Commands(self._run, self._sequence, tuple(commands), self.emergency_stop)

    def _load_settings(self) -> None:
        """Copies the settings to where the kernels read them, if any has changed."""
        if vars(self.settings) != self._loaded_settings:
            if self.settings.follower != self._loaded_settings.get("follower"):
                self._drivers = {}
            self._loaded_settings = dict(vars(self.settings))
            field_of(self._surroundings, "weights")[0] = numbers_of(self.settings)
            self._rulebook.forget()

    def _take_hand_orders(self, asked: dict[int, Intent], now: float) -> list[int]:
        """Puts a person's orders in place of strategy's intents. Returns the robots whose driver has fallen silent."""
        manual, settings = self.manual, self.settings.manual
        for robot in self._world.friends:
            if robot.id in manual.orders:
                asked[robot.id] = manual.intent(robot.id, robot.heading, now, settings)
        return [id for id in manual.orders if manual.is_silent(id, now, settings)]

    def _blind_command(self, id: int, game: GameState, now: float) -> Command:
        """Returns the command for a robot that is driven by hand, and that no camera sees."""
        if not self.settings.manual.blind_speed:
            return Command(id)
        return self.manual.blind_command(id, now, self.settings.manual, self._world.limits, game.phase is Phase.RUNNING)

    def _start_cycle(self, world: World) -> None:
        """Tells the kernels what holds in this cycle, and predicts the traffic."""
        if self._timer.was_silent:
            self._drivers = {}
        elapsed, limits, walls, area = self._timer.elapsed, world.limits, world.field.walls, world.field.our_area
        period = min(elapsed, self.settings.control.longest_period)
        rates = limits.acceleration, limits.spin, limits.spin_acceleration, world.ball_model.roll
        self._write_cycle(elapsed, period, *rates, walls.max_x, walls.max_y, area.max_x, area.max_y)
        self._navigator.field = world.field
        forecast = self.settings.forecast
        unseen = self._unseen_robots.update(world, forecast.unseen_timeout, forecast.unseen_memory)
        start_cycle(self._surroundings, states_of(world, unseen.values()))

    def _by_right_of_way(
        self, world: World, keeper: int, asked: dict[int, Intent]
    ) -> list[tuple[Robot, Intent, Permit]]:
        """Returns our robots in the order in which they are planned: by priority, and the keeper first among equals.

        Robots without a target cannot go round others, so they come before all the rest.
        """
        ranked: list[tuple[int, bool, int, Robot, Intent]] = []
        for robot in world.friends:
            intent = asked.get(id := robot.id) or Intent(id)
            ranked.append((-intent.priority, id != keeper, len(ranked), robot, intent))
        ranked.sort()
        without_target: list[tuple[Robot, Intent, Permit]] = []
        with_target: list[tuple[Robot, Intent, Permit]] = []
        for _, _, _, robot, intent in ranked:
            permit = self._rulebook.permit(robot, intent.plays_ball)
            (with_target if intent.target else without_target).append((robot, intent, permit))
        return without_target + with_target

    def _shot_is_coming(self, world: World, keeper: Robot) -> bool:
        """Returns whether the keeper has a shot to save, which is worth the grip that the limits keep in reserve."""
        is_fast = world.ball is not None and world.ball.velocity.x < -self.settings.control.shot_speed
        return is_fast and world.field.our_area.contains(keeper.position)

    def _warm_up(self) -> None:
        """Runs every kernel, so that none compiles during play."""
        friends = (Robot(0, Vec(-1.0, 0.0)), Robot(1, Vec(0.0, 2.0)))
        world = World(0.0, DIVISION_B, Ball(Vec(0.0, 0.0)), friends)
        intents = (Intent(0, Vec(1.0, 0.0), Vec(1.0, 0.0), heading=1.0), Intent(1, velocity=Vec(0.0, 1.0)))
        self.plan(world, GameState(Phase.STOP), Intents(0.0, robots=intents))
        self._drivers, self._timer, self._sequence = {}, CycleTimer(), 0


def _unparked(world: World, ids: tuple[int, ...]) -> World:
    """Returns the world with those of the parked robots that have these ids among the friends."""
    friends = (*world.friends, *(each for each in world.parked if each.id in ids))
    return world._replace(friends=friends, parked=tuple(each for each in world.parked if each.id not in ids))


def _without_nonsense(world: World) -> World:
    """Returns the world without a ball or robots of ours whose numbers make no sense. The traffic checks opponents."""
    if world.ball and not math.hypot(*world.ball.position, *world.ball.velocity) < SENSELESS:
        world = world._replace(ball=None)
    if not all(map(_is_sane, world.friends)):
        world = world._replace(friends=tuple(filter(_is_sane, world.friends)))
    return world


def _is_sane(robot: Robot) -> bool:
    position, velocity = robot.position, robot.velocity
    size = math.hypot(position[0], position[1], velocity[0], velocity[1], robot.heading, robot.spin)
    return size < SENSELESS and 0 <= robot.id <= MAX_ROBOT_ID


def _is_drivable(world: World) -> bool:
    """Returns whether the world's limits and sizes make sense."""
    limits, field = world.limits, world.field
    sizes = (limits.speed, limits.acceleration, limits.spin, limits.spin_acceleration, world.ball_model.roll)
    return (
        math.hypot(*sizes, *field, *(world.region or ())) < SENSELESS
        and min(*sizes, field.length, field.width) > LEAST_SPEED
    )
