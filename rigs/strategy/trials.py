"""One seeded trial of each skill. A trial returns the time that success took, or None."""

import math
from collections.abc import Callable
from random import Random

from rigs.strategy.arena import Arena, ArenaFrame, SetUp, facing
from soccer_core import rules
from soccer_core.field import BALL_RADIUS, Field
from soccer_core.flight import Flight, kicked
from soccer_core.game import Phase
from soccer_core.geometry import Rect, Vec, angle_between, polar
from soccer_core.league import Call
from soccer_core.models import BallModel, Limits
from soccer_core.motion import arrival_time
from soccer_core.orders import Intent, Kick
from soccer_core.world import Robot
from strategy_node.analysis.action import Aim, shoot
from strategy_node.analysis.pass_map import pass_kick
from strategy_node.analysis.shots import best_shot
from strategy_node.analysis.view import View
from strategy_node.playbook import Play, play
from strategy_node.roles import Role
from strategy_node.skills.dribble import holds_ball
from strategy_node.skills.get_ball import get_ball
from strategy_node.skills.kick import circle_and_pass, kick_to
from strategy_node.skills.move import go_to

Skill = Callable[[View, Robot], Intent]
Trial = Callable[[Arena, int], float | None]

HELD_FOR = 0.25  # s on the dribbler: the ball is under control
REACTION = 0.15  # s allowed for seeing a kick, in judging what is reachable


class _Does(Role):
    def __init__(self, id: int, skill: Skill) -> None:
        self.tag, self._id, self._skill = id, id, skill

    def robot(self, view: View) -> Robot | None:
        return view.friend(self._id)

    def act(self, view: View, robot: Robot) -> Intent:
        return self._skill(view, robot)


def only(*skills: Skill) -> list[Play]:
    """Returns a playbook in which robot 1 does the first skill, and robot 2 the second."""
    return [play(*Phase)(lambda view: [_Does(id, skill) for id, skill in enumerate(skills, 1)])]


def intercept(arena: Arena, seed: int) -> float | None:
    """Has a robot take a ball kicked at 1 to 5 m/s, whose path it can reach before the ball leaves the field."""
    random, field = Random(seed), arena.field
    velocity = polar(random.uniform(-math.pi, math.pi), random.uniform(1.0, 5.0))
    while True:
        ball, robot = somewhere(random, field), somewhere(random, field)
        if ball.distance(robot) > 1.0 and _is_reachable(field, ball, velocity, robot):
            break
    arena.set_up(SetUp(ball, {1: facing(robot, (ball - robot).angle)}, {}, only(get_ball)), seed)
    arena.launch(ball, velocity)
    return _time_to_control(arena, 1, 8.0)


def open_goal(arena: Arena, seed: int) -> float | None:
    """Has one robot of the default playbook score with a still ball from anywhere in their half but their area."""
    random, field = Random(seed), arena.field
    ball = somewhere(random, field, field.lines._replace(min_x=0.0), margin=0.05)
    robot = _away_from(random, field, ball)
    arena.set_up(SetUp(ball, {1: facing(robot, random.uniform(-3, 3))}, {}, []), seed)
    return _time_to_goal(arena, 10.0)


def passing(arena: Arena, seed: int) -> float | None:
    """Plays a flat pass of 2 to 6 m from a still ball, until the receiver has it under control."""
    random, field = Random(seed), arena.field
    distance = random.uniform(2.0, 6.0)
    while True:
        ball = somewhere(random, field)
        spot = ball + polar(random.uniform(-math.pi, math.pi), distance)
        if _is_open(field, spot, 0.4):
            break

    def give(view: View, robot: Robot) -> Intent:
        if view.memory.latch(
            "gone",
            on=view.ball_speed > 1.5 and not robot.has_ball,
            off=view.ball_speed < 0.3 and view.ball.position.distance(robot.position) < 0.5,
        ):
            return Intent(robot.id)
        kick = pass_kick(distance, view.settings.pass_arrival_speed, view.world.ball_model)
        return kick_to(view, robot, Aim(spot, kick))

    def take(view: View, robot: Robot) -> Intent:
        coming = view.memory.latch(
            "coming", on=view.ball_speed > 1.5 and view.ball.position.distance(ball) > 0.2, off=False
        )
        return get_ball(view, robot) if coming else go_to(view, robot, spot)

    passer = ball + polar(random.uniform(-math.pi, math.pi), 0.35)
    blue = {1: facing(passer, (ball - passer).angle), 2: facing(spot, (ball - spot).angle)}
    arena.set_up(SetUp(ball, blue, {}, only(give, take)), seed)
    return _time_to_control(arena, 2, 9.0, near=spot)


def one_touch(arena: Arena, seed: int) -> float | None:
    """Turns a pass of 2 to 4 m, up to 0.25 m wide, by up to 55° into an open goal 2 to 4 m away, with one touch."""
    random, field = Random(seed), arena.field
    while True:
        spot = field.their_goal - polar(random.uniform(-0.9, 0.9), random.uniform(2.0, 4.0))
        distance = random.uniform(2.0, 4.0)
        ball = spot + polar((field.their_goal - spot).angle + random.uniform(-0.96, 0.96), distance)
        if _is_open(field, spot, 0.3) and _is_open(field, ball, 0.1):
            break
    arena.set_up(SetUp(ball, {1: facing(spot, (ball - spot).angle)}, {}, only(shoot_at_goal)), seed)
    direction = (spot + (spot - ball).unit.left * random.uniform(-0.25, 0.25) - ball).unit
    arena.launch(ball, direction * pass_kick(distance, 2.5, BallModel()).speed)
    return _time_to_goal(arena, 3.0, longest_hold=0.1)


def dynamic_kick(arena: Arena, seed: int, stop_first: bool = False) -> float | None:
    """Scores with a ball that rolls away from the robot at 0.8 to 1.5 m/s, within 40° of the way to the goal."""
    random, field = Random(seed), arena.field
    ball = Vec(random.uniform(-2.0, -0.5), random.uniform(-0.8, 0.8))
    direction = (field.their_goal - ball).angle + random.uniform(-0.7, 0.7)
    robot = ball - polar(direction + random.uniform(-1.2, 1.2), random.uniform(1.0, 2.0))

    def stop_and_shoot(view: View, robot: Robot) -> Intent:
        stopped = view.memory.latch("stopped", on=holds_ball(view, robot) and view.ball_speed < 0.3, off=False)
        if holds_ball(view, robot) and not stopped:
            return Intent(robot.id, dribble=1.0)
        return shoot_at_goal(view, robot) if stopped else get_ball(view, robot)

    plays = only(stop_and_shoot if stop_first else shoot_at_goal)
    arena.set_up(SetUp(ball, {1: facing(robot, direction)}, {}, plays), seed)
    arena.launch(ball, polar(direction, random.uniform(0.8, 1.5) / BallModel().roll_share))
    return _time_to_goal(arena, 10.0)


def circle(arena: Arena, seed: int, degrees: float) -> tuple[float, float] | None:
    """RoboDragons' table 4, from their best start of 119 mm: the time to the pass, and its error in rad."""
    random = Random(seed)
    # Nearly under a camera, since a ball that starts in the robot's shadow has never been seen.
    ball = Vec(random.gauss(-arena.field.length / 4, 0.1), random.gauss(0.0, 0.1))
    direction = random.uniform(-math.pi, math.pi)
    bearing = direction + random.choice((-1, 1)) * math.radians(degrees)
    aim = Aim(ball + polar(direction, 2.0), Kick(3.5), 0.02)
    plays = only(lambda view, robot: circle_and_pass(view, robot, aim))
    arena.set_up(
        SetUp(ball, {1: facing(ball - polar(bearing, 0.119), bearing)}, {}, plays, Call.DIRECT_FREE_BLUE), seed
    )
    for frame in arena.frames(4.0):
        if frame.velocity.length > 1.5:
            later = [*arena.frames(0.15)][-1]
            return frame.time, angle_between(later.ball - ball, polar(direction))
    return None


def save(arena: Arena, seed: int) -> float | None:
    """Shoots at 6.2 m/s from 2.5 to 3 m and up to 45° aside, 3 to 10 cm inside either post, at our keeper."""
    random, field = Random(seed), arena.field
    ball = field.our_goal + polar(random.uniform(-0.8, 0.8), random.uniform(2.5, 3.0))
    inside = field.goal_width / 2 - BALL_RADIUS - random.uniform(0.03, 0.1)
    corner = field.our_goal + Vec(0.0, random.choice((-1, 1)) * inside)
    shooter = facing(ball.toward(field.our_goal, -0.13), (field.our_goal - ball).angle)
    blue = {0: facing(field.our_goal + Vec(0.3, 0.0), 0.0)}
    arena.set_up(SetUp(ball, blue, {1: shooter}, []), seed)
    for _ in arena.frames(1.5):
        pass
    arena.launch(ball, (corner - ball).unit * 6.2)
    conceded = any(_is_goal(field, frame, -1) for frame in arena.frames(1.5))
    return None if conceded else 0.0


def placement(arena: Arena, seed: int) -> float | None:
    """Has two robots place the ball, which in a third of the trials lies against a wall, and get clear of it."""
    random, field = Random(seed), arena.field
    ball = somewhere(random, field, margin=0.0)
    if seed % 3 == 0:
        walls = field.walls.grown(-BALL_RADIUS - 0.005)
        by_goal = Vec(
            random.choice((-1, 1)) * walls.max_x,
            math.copysign(random.uniform(field.goal_width / 2 + 0.3, field.width / 2), ball.y),
        )
        ball = by_goal if random.random() < 0.4 else Vec(ball.x, math.copysign(walls.max_y, ball.y))
    target = _away_from(random, field, ball)
    blue = {id: facing(_away_from(random, field, ball) * (0.6 + 0.2 * id), 0.0) for id in (1, 2)}
    arena.set_up(SetUp(ball, blue, {}, [], Call.BALL_PLACEMENT_BLUE, target), seed)
    for frame in arena.frames(30.0):
        clear = min(robot.distance(frame.ball) for robot in frame.blue.values()) > 0.09 + BALL_RADIUS + 0.05
        if clear and frame.ball.distance(target) < rules.PLACEMENT_TOLERANCE and frame.velocity.length < 0.02:
            return frame.time
    return None


def shoot_at_goal(view: View, robot: Robot) -> Intent:
    """Kicks the ball through the widest opening of their goal."""
    return kick_to(view, robot, shoot(best_shot(view, view.meeting(robot).point)).aim)


def _is_open(field: Field, point: Vec, margin: float) -> bool:
    clearance = min(field.our_area.distance(point), field.their_area.distance(point))
    return field.lines.grown(-margin).contains(point) and clearance > margin


def somewhere(random: Random, field: Field, within: Rect | None = None, margin: float = 0.5) -> Vec:
    """Returns a random point that keeps `margin` from the lines and the defense areas."""
    area = within or field.lines
    while True:
        point = Vec(random.uniform(area.min_x, area.max_x), random.uniform(area.min_y, area.max_y))
        if _is_open(field, point, margin):
            return point


def _away_from(random: Random, field: Field, ball: Vec) -> Vec:
    while (point := somewhere(random, field, margin=0.25)).distance(ball) < 0.6:
        pass
    return point


def _is_reachable(field: Field, ball: Vec, velocity: Vec, robot: Vec) -> bool:
    model, limits = BallModel(), Limits()
    flight = Flight(kicked(ball, velocity.unit, Kick(velocity.length), model), model)
    for step in range(100):
        point = flight.at(time := step * 0.05).position
        if not _is_open(field, point, 0.15):
            return False
        if arrival_time(*robot, 0.0, 0.0, *point, limits.speed, limits.acceleration) + REACTION < time:
            return True
    return False


def _is_goal(field: Field, frame: ArenaFrame, end: int) -> bool:
    return frame.ball.x * end > field.length / 2 + BALL_RADIUS and abs(frame.ball.y) < field.goal_width / 2


def _time_to_goal(arena: Arena, seconds: float, longest_hold: float = math.inf) -> float | None:
    touched = math.inf
    for frame in arena.frames(seconds):
        if frame.holder is not None and frame.time - (touched := min(touched, frame.time)) > longest_hold:
            return None
        if not arena.field.lines.grown(BALL_RADIUS).contains(frame.ball):
            return frame.time if _is_goal(arena.field, frame, 1) else None
    return None


def _time_to_control(arena: Arena, id: int, seconds: float, near: Vec | None = None) -> float | None:
    """With `near`, a ball that has to be fetched from more than a metre off that point does not count."""
    since = math.inf
    for frame in arena.frames(seconds):
        since = min(since, frame.time) if frame.holder == id else math.inf
        if frame.time - since >= HELD_FOR:
            return since if near is None or frame.ball.distance(near) < 1.0 else None
        if not arena.field.lines.grown(BALL_RADIUS).contains(frame.ball):
            return None
    return None
