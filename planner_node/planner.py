"""Turns the whole team's intents into commands, once for each world."""

import cmath
import math
import random
from dataclasses import replace

import numpy as np

from planner_node import sketch
from planner_node.driver import Driver
from planner_node.navigator import Navigator
from planner_node.places import nearest_place
from planner_node.risk import Situation
from planner_node.rulebook import Permit, Rulebook
from planner_node.search import braking
from planner_node.settings import PlannerSettings
from planner_node.traffic import BYSTANDER, FIRST_FOE, MATE, Forecast, Traffic
from planner_node.trajectory import HORIZON, Mover
from planner_node.zones import catches
from soccer_core import rules
from soccer_core.drawing import Canvas
from soccer_core.field import DIVISION_B, MAX_ROBOT_ID
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec, clamp
from soccer_core.orders import Command, Commands, Intent, Intents, Kick
from soccer_core.world import Ball, Robot, World

USUAL_PERIOD = 1 / 60
LONGEST_PERIOD = 0.05  # a late frame allows no greater change of velocity than this would
SILENCE = 0.25  # after a gap this long the robots have stopped, whatever was commanded before it
SHOT_SPEED = 1.5  # m/s toward our goal line
CAUGHT_DEPTH = 0.03  # deeper than this in a zone, a robot drops its target and leaves
WIDEST_GAP = 2.0  # round the ball
LOOK_SPIN = 1.5  # rad/s
CRAWL = 0.01  # a speed limit below this means to stand


class Planner:
    """Whatever the intents ask, the commands keep to the rules and to the limits, and avoid crashes."""

    def __init__(self, settings: PlannerSettings | None = None, canvas: Canvas | None = None) -> None:
        self.settings = settings or PlannerSettings()
        self.emergency_stop = False
        self._rulebook = Rulebook(self.settings)
        self._navigator = Navigator(self.settings)
        self._forecast = Forecast()
        self._traffic = self._forecast.traffic
        self._caught = np.zeros(64, bool)
        self._drivers: dict[int, Driver] = {}
        self._time = -math.inf
        self._run, self._sequence = random.SystemRandom().getrandbits(31), 0
        self._canvas = Canvas()
        self._warm_up()
        self._canvas = canvas or self._canvas

    def plan(self, world: World, game: GameState, intents: Intents) -> Commands:
        world = _sound(world)
        self._rulebook.open(world, game)
        if self.emergency_stop or game.phase is Phase.HALT or not _is_drivable(world):
            self._drivers = {}
            placed = [Command(each.id, seen=each.seen, seen_age=each.seen_age) for each in world.friends]
            return self._commands([*placed, *map(Command, world.lost)])

        period = self._period(world.time)
        self._drivers = {each.id: self._drivers.get(each.id) or Driver(each, self._navigator) for each in world.friends}
        self._navigator.field = world.field
        self._forecast.update(world, period)

        asked = {intent.id: intent for intent in intents.robots}
        team = [(robot, _sensible(asked.get(robot.id) or Intent(robot.id))) for robot in world.friends]
        team.sort(key=lambda pair: (-pair[1].priority, pair[0].id != game.us.keeper))
        permits = {robot.id: self._rulebook.permit(robot.id, intent.plays_ball) for robot, intent in team}
        # Robots without a target cannot go round others, so they come first.
        team.sort(key=lambda pair: pair[1].target is not None)
        commands = [self._command(world, game, robot, intent, permits[robot.id], period) for robot, intent in team]
        if game.phase is not Phase.TIMEOUT:  # a lost robot turns on the spot, to show its camera the field
            commands += [Command(id, spin=min(LOOK_SPIN, world.limits.spin)) for id in world.lost]
        sketch.draw(self._canvas, world.field, self._drivers, permits)
        return self._commands(sorted(commands, key=lambda command: command.id))

    def stop(self) -> Commands:
        """Stops every robot that there could be, seen or not."""
        self._drivers = {}
        return self._commands([Command(id) for id in range(MAX_ROBOT_ID + 1)])

    def _commands(self, commands: list[Command]) -> Commands:
        self._sequence += 1
        return Commands(self._run, self._sequence, tuple(commands), self.emergency_stop)

    def _period(self, time: float) -> float:
        elapsed, self._time = time - self._time, time
        if 0 <= elapsed < SILENCE:
            return float(min(elapsed, LONGEST_PERIOD))
        self._drivers = {}
        return USUAL_PERIOD

    def _command(
        self, world: World, game: GameState, robot: Robot, intent: Intent, permit: Permit, period: float
    ) -> Command:
        driver, limits = self._drivers[robot.id], world.limits
        if robot.id == game.us.keeper and intent.plays_ball and _shot_is_coming(world, robot):
            limits = replace(limits, acceleration=limits.acceleration * self.settings.save_boost)
        driver.follow(robot, limits)
        position, top_speed = complex(*robot.position), min(permit.speed, limits.speed)
        depth = 0.0 if intent.target is None else CAUGHT_DEPTH
        caught = top_speed > 0 and catches(permit.zones, position, depth, self._caught)
        speed = top_speed if caught or intent.max_speed is None else min(top_speed, intent.max_speed)
        situation = Situation(
            robot.id,
            Mover(position, driver.velocity, float(max(speed, CRAWL)), float(limits.acceleration)),
            permit.zones,
            self._keepers_traffic(world, robot) if robot.id == game.us.keeper else self._traffic,
            0.0 if robot.has_ball else float(clamp(intent.avoid_ball, 0.05 * caught, WIDEST_GAP)),  # it may be wedged
            bool(intent.plays_ball),
            float(self.settings.caution),
        )
        if caught:
            way_out = nearest_place(situation, braking(situation.mover).goal.place)
            others = permit.zones[~self._caught[: len(permit.zones)]]
            driver.go(situation._replace(zones=others), way_out, 0j, period)
        elif speed < CRAWL:
            driver.drive(situation, 0j, period)
        elif intent.target is None:
            driver.drive(situation, complex(*intent.velocity), period)
        else:
            wanted = world.field.walls.nearest(intent.target)
            driver.go(situation, complex(*wanted), complex(*intent.velocity), period)
        driver.turn(robot, intent, limits, period)

        kinds, tracks, claims = self._traffic
        kinds[robot.id], tracks[robot.id], claims[robot.id] = MATE, driver.path[: HORIZON + 1, 0], driver.destination
        local = driver.velocity * cmath.rect(1.0, -robot.heading)
        plays = permit.plays and not caught
        kick = _legal_kick(intent.kick, local.real) if plays and intent.kick else None
        dribble = clamp(intent.dribble, 0.0, 1.0) if plays else 0.0
        return Command(robot.id, Vec(local.real, local.imag), driver.spin, kick, dribble, robot.seen, robot.seen_age)

    def _keepers_traffic(self, world: World, keeper: Robot) -> Traffic:
        """In its area the keeper keeps no margin from robots outside it, and lets none of them displace it."""
        area = world.field.our_area._replace(min_x=-math.inf)
        if not area.contains(keeper.position):
            return self._traffic
        kinds, tracks, claims = self._traffic
        kinds, claims = kinds.copy(), claims.copy()
        rows = [(each.id, each) for each in world.friends] + [(FIRST_FOE + each.id, each) for each in world.foes]
        for row, robot in rows:
            if not area.contains(robot.position):
                kinds[row], claims[row] = BYSTANDER, math.nan
        return Traffic(kinds, tracks, claims)

    def _warm_up(self) -> None:
        """Runs every kernel, so that none compiles during play."""
        friends = (Robot(0, Vec(-1.0, 0.0)), Robot(1, Vec(0.0, 2.0)))
        world = World(-SILENCE, DIVISION_B, Ball(Vec(0.0, 0.0)), friends)
        intents = (Intent(0, Vec(1.0, 0.0), Vec(1.0, 0.0), heading=1.0), Intent(1, velocity=Vec(0.0, 1.0)))
        for frame in range(8):
            self.plan(world._replace(time=frame * USUAL_PERIOD), GameState(Phase.STOP), Intents(0.0, robots=intents))
        self._time, self._sequence = -math.inf, 0


def _shot_is_coming(world: World, keeper: Robot) -> bool:
    """Only then is it worth giving up the grip that the limits keep in reserve."""
    return (
        world.ball is not None
        and world.ball.velocity.x < -SHOT_SPEED
        and world.field.our_area.contains(keeper.position)
    )


def _sound(world: World) -> World:
    """Without anything whose numbers make no sense."""

    def sound(robots: tuple[Robot, ...]) -> tuple[Robot, ...]:
        return tuple([each for each in robots if 0 <= each.id <= MAX_ROBOT_ID and _is_sane(each)])

    ball = world.ball
    if ball and not ball.position.length + ball.velocity.length < 1e3:
        ball = None
    return world._replace(ball=ball, friends=sound(world.friends), foes=sound(world.foes))


def _is_drivable(world: World) -> bool:
    limits, field = world.limits, world.field
    sizes = (limits.speed, limits.acceleration, limits.spin, limits.spin_acceleration, field.length, field.width)
    return all(CRAWL < size < 1e3 for size in (*sizes, world.ball_model.roll)) and math.hypot(*field) < 1e3


def _is_sane(robot: Robot) -> bool:
    return math.hypot(*robot.position, *robot.velocity, robot.heading, robot.spin) < 1e3


def _sensible(intent: Intent) -> Intent:
    """An intent with a NaN or an infinity in it becomes one to stand still. Only `max_speed` may be infinite."""
    numbers = (*(intent.target or ()), *intent.velocity, intent.heading or 0.0, intent.spin, intent.dribble)
    if math.hypot(*numbers, intent.avoid_ball) < 1e100 and not math.isnan(intent.max_speed or 0.0):
        return intent
    return Intent(intent.id, priority=intent.priority)


def _legal_kick(kick: Kick, forward_speed: float) -> Kick | None:
    """The robot's own speed adds to the ball's."""
    if not kick.speed > 0:
        return None
    return kick._replace(speed=min(kick.speed, rules.TOP_KICK_SPEED - max(0.0, forward_speed)))
