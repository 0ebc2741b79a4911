"""Turns the whole team's intents into commands, once for each world."""

import math
import random

from planner_node import sketch
from planner_node.driver import Driver
from planner_node.explanation import plan_of
from planner_node.layout import field_of, new_box, numbers_of, writer
from planner_node.navigator import Navigator
from planner_node.rulebook import Permit, Rulebook
from planner_node.settings import PlannerSettings
from planner_node.surroundings import Surroundings, start_cycle
from planner_node.traffic import SENSELESS, states_of
from planner_node.trajectory import LEAST_SPEED
from soccer_core.drawing import Canvas
from soccer_core.field import DIVISION_B, MAX_ROBOT_ID
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec
from soccer_core.orders import Command, Commands, Intent, Intents
from soccer_core.reasons import Plans, RobotPlan
from soccer_core.world import Ball, Robot, World

USUAL_PERIOD = 1 / 60
SILENCE = 0.25  # s. After a gap this long the robots have stopped, whatever was commanded before it


class Planner:
    """Plans commands that keep to the rules and the limits, and avoid crashes, whatever the intents ask."""

    def __init__(self, settings: PlannerSettings | None = None, canvas: Canvas | None = None) -> None:
        self.settings = settings or PlannerSettings()
        self.emergency_stop = False
        self._surroundings = new_box(Surroundings)
        self._write_cycle = writer(self._surroundings, "cycle")
        self._loaded_settings: dict[str, object] = {}
        self._rulebook = Rulebook(self.settings)
        self._navigator = Navigator(self.settings, self._surroundings)
        self._drivers: dict[int, Driver] = {}
        self._time = -math.inf
        self._run, self._sequence = random.SystemRandom().getrandbits(31), 0
        self._canvas = Canvas()
        self._warm_up()
        self._last = World(0.0, DIVISION_B), GameState()
        self._canvas = canvas or self._canvas

    def plan(self, world: World, game: GameState, intents: Intents) -> Commands:
        """Returns a command for each of our robots in the world. A robot with no intent stands."""
        world = _without_nonsense(world)
        self._load_settings()
        self._rulebook.open(world, game)
        self._last = world, game
        if self._why_all_stand(world, game):
            self._drivers = {}
            placed = [Command(each.id, seen=each.seen, seen_age=each.seen_age) for each in world.friends]
            return self._commands([*placed, *map(Command, world.lost)])

        self._start_cycle(world)
        limits, keeper = world.limits, game.us.keeper
        drivers, commands = {}, {}
        team = self._by_right_of_way(world, game, intents)
        for robot, intent, permit in team:
            id, acceleration = robot.id, limits.acceleration
            if id == keeper and intent.plays_ball and self._shot_is_coming(world, robot):
                acceleration *= self.settings.save_boost
            drivers[id] = driver = self._drivers.get(id) or Driver(robot, self._surroundings, self._navigator)
            speed = min(permit.speed, limits.speed)
            commands[id] = driver.drive(robot, intent, permit, speed, acceleration, id == keeper)
        self._drivers = drivers
        if game.phase is not Phase.TIMEOUT:
            for id in world.lost:  # it turns on the spot, to show its camera the field
                commands[id] = Command(id, spin=min(self.settings.control.lost_spin, limits.spin))
        sketch.draw(self._canvas, world.field, drivers.values(), (permit for _, _, permit in team))
        return self._commands([commands[id] for id in sorted(commands)])

    def stop(self) -> Commands:
        """Returns commands that stop every robot that there could be, seen or not."""
        self._drivers = {}
        return self._commands([Command(id) for id in range(MAX_ROBOT_ID + 1)])

    def explain(self) -> Plans:
        """Returns the way that each robot was to go in the last cycle, and what held it back. It changes nothing."""
        world, game = self._last
        reason = self._why_all_stand(world, game) or "a silent input"
        plans = {robot.id: RobotPlan(robot.id, (), reason) for robot in world.friends}
        for id, driver in self._drivers.items():
            limit = driver.state.request.speed_limit
            rule = "" if limit >= world.limits.speed else "the speed limit of a stoppage" if limit else "the shoot-out"
            plans[id] = plan_of(id, driver, rule)
        return Plans(
            world.time, (*plans.values(), *(RobotPlan(id, (), "not knowing where it is") for id in world.lost))
        )

    def _why_all_stand(self, world: World, game: GameState) -> str:
        """Returns the reason for which no robot may move, or an empty text."""
        if self.emergency_stop:
            return "the emergency stop"
        if game.phase is Phase.HALT:
            return "the referee's halt"
        return "" if _is_drivable(world) else "limits or field sizes that make no sense"

    def _commands(self, commands: list[Command]) -> Commands:
        self._sequence += 1
        return Commands(self._run, self._sequence, tuple(commands), self.emergency_stop)

    def _load_settings(self) -> None:
        """Copies the settings to where the kernels read them, if any has changed."""
        if vars(self.settings) != self._loaded_settings:
            self._loaded_settings = dict(vars(self.settings))
            field_of(self._surroundings, "weights")[0] = numbers_of(self.settings)
            self._rulebook.forget()

    def _start_cycle(self, world: World) -> None:
        """Measures the period, and predicts the traffic."""
        elapsed, self._time = world.time - self._time, world.time
        period = min(elapsed, self.settings.control.longest_period)
        if not 0 <= elapsed < SILENCE:
            self._drivers, period = {}, USUAL_PERIOD
        limits, walls, area = world.limits, world.field.walls, world.field.our_area
        rates = limits.acceleration, limits.spin, limits.spin_acceleration, world.ball_model.roll
        self._write_cycle(period, *rates, walls.max_x, walls.max_y, area.max_x, area.max_y)
        self._navigator.field = world.field
        start_cycle(self._surroundings, states_of(world))

    def _by_right_of_way(self, world: World, game: GameState, intents: Intents) -> list[tuple[Robot, Intent, Permit]]:
        """Returns our robots in the order in which they are planned: by priority, and the keeper first among equals.

        Robots without a target cannot go round others, so they come before all the rest.
        """
        asked, keeper = {intent.id: intent for intent in intents.robots}, game.us.keeper
        ranked: list[tuple[int, bool, int, Robot, Intent]] = []
        for robot in world.friends:
            intent = asked.get(id := robot.id) or Intent(id)
            ranked.append((-intent.priority, id != keeper, len(ranked), robot, intent))
        ranked.sort()
        without_target: list[tuple[Robot, Intent, Permit]] = []
        with_target: list[tuple[Robot, Intent, Permit]] = []
        for _, _, _, robot, intent in ranked:
            permit = self._rulebook.permit(robot.id, intent.plays_ball)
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
        self._drivers, self._time, self._sequence = {}, -math.inf, 0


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
    return math.hypot(*sizes, *field) < SENSELESS and min(*sizes, field.length, field.width) > LEAST_SPEED
