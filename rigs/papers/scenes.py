"""Short seeded scenes in which a paper's method and ours can each be played."""

import math
from random import Random
from typing import NamedTuple

from rigs.strategy.arena import facing
from rigs.strategy.trials import only, shoot_at_goal, somewhere
from soccer_core.field import DIVISION_B
from soccer_core.geometry import Vec, angle_between, polar
from soccer_core.league import Call, Color
from soccer_core.models import BallModel
from soccer_core.orders import Intent, Kick
from soccer_core.rules import IN_PLAY_DISTANCE
from soccer_core.world import Robot
from soccer_match.scene import MovingBall, Scene
from strategy_node.analysis.action import Aim
from strategy_node.analysis.pass_map import pass_kick
from strategy_node.analysis.view import View
from strategy_node.skills import kick
from strategy_node.skills.defend import marking_place, stand_guard
from strategy_node.skills.get_ball import get_ball

ROOM = 0.4  # m between any two things that are placed at random


class MarkedPass(NamedTuple):
    """What came of a pass to a marked opponent."""

    won: bool  # the marker touched the ball first
    conceded: bool


def loose_ball(seed: int, robot_time: str) -> float:
    """Returns how soon the chaser among three of ours touches a slow ball, with eight opponents standing about."""
    random, places = Random(seed), list[Vec]()
    while len(places) < 12:
        place = somewhere(random, DIVISION_B, margin=0.25)
        if all(place.distance(other) > ROOM for other in places):
            places.append(place)
    ball, *robots = places

    def chase(view: View, robot: Robot) -> Intent:
        return get_ball(view, robot) if robot is view.chaser else Intent(robot.id)

    scene = Scene(
        MovingBall(ball, polar((-ball).angle + random.uniform(-1.0, 1.0), random.uniform(0.0, 1.2)), rolling=True),
        {id: facing(place, random.uniform(-math.pi, math.pi)) for id, place in enumerate(robots[:3], 1)},
        dict(enumerate(robots[3:], 1)),
        playbook=only(chase, chase, chase),
        seed=seed,
        parameters={"strategy": {"robot_time": robot_time}},
    )
    for _ in scene.frames(6.0):
        if any(player.color is Color.BLUE for player in scene.touched):
            break
    return scene.time


def marked_pass(seed: int, marking: str) -> MarkedPass:
    """Plays a pass of 2 to 6 m, up to 0.5 m wide, to a marked opponent, which shoots at our empty goal if it can."""
    random, field = Random(seed), DIVISION_B
    while True:
        spot, ball = somewhere(random, field, field.lines._replace(max_x=-0.5)), somewhere(random, field)
        if 2.0 < ball.distance(spot) < 6.0:
            break

    def is_passed(view: View) -> bool:
        return view.memory.latch("passed", on=view.ball_speed > 1.5, off=False)

    def mark(view: View, robot: Robot) -> Intent:
        if is_passed(view) and view.we_attack:
            return get_ball(view, robot)
        foe = view.nearest_foe(spot)
        return stand_guard(view, robot, marking_place(view, foe)) if foe else Intent(robot.id)

    def receive(view: View, robot: Robot) -> Intent:
        return shoot_at_goal(view, robot) if is_passed(view) else Intent(robot.id)

    scene = Scene(
        ball,
        {1: facing(spot.toward(ball, 0.6), (ball - spot).angle)},
        {1: facing(spot, (ball - spot).angle)},
        playbook=only(mark),
        opponent=only(receive),
        seed=seed,
        parameters={"strategy": {"marking": marking}},
    )
    scene.play(1.2)
    aim = spot + (spot - ball).unit.left * random.uniform(-0.5, 0.5)
    speed = pass_kick(ball.distance(aim), random.uniform(2.0, 4.0), BallModel()).speed
    scene.simulator.place_ball(ball, (aim - ball).unit * speed)
    for truth in scene.frames(3.5):
        if not field.lines.contains(truth.ball.position) or {each.color for each in scene.touched} == {Color.BLUE}:
            break
    x, y = scene.ball.position
    won = {each.color for each in scene.touched} == {Color.BLUE}
    return MarkedPass(won, x < -field.length / 2 and abs(y) < field.goal_width / 2)


def free_kick(seed: int, circle_and_pass: str) -> tuple[float, float] | None:
    """Returns the time to a free kick from 0.9 m away and its error in rad, or None if the ball was nudged or left."""
    random = Random(seed)
    ball, direction = somewhere(random, DIVISION_B, margin=1.0), polar(random.uniform(-math.pi, math.pi))
    aim = Aim(ball + direction * 2.0, Kick(3.5), 0.02)
    scene = Scene(
        ball,
        {1: facing(ball + polar(random.uniform(-math.pi, math.pi), 0.9), random.uniform(-math.pi, math.pi))},
        call=Call.DIRECT_FREE_BLUE,
        playbook=only(lambda view, robot: kick.circle_and_pass(view, robot, aim)),
        seed=seed,
        parameters={"strategy": {"circle_and_pass": circle_and_pass}},
    )
    for truth in scene.frames(5.0):
        if truth.ball.velocity.length > 1.5:
            return scene.time, angle_between(truth.ball.velocity, direction)
        if truth.ball.position.distance(ball) > IN_PLAY_DISTANCE:
            break
    return None
