"""Placing the ball: fetch it, pull it off a wall, carry it, and leave it at rest."""

from typing import NamedTuple

from soccer_core import rules
from soccer_core.field import ROBOT_RADIUS
from soccer_core.geometry import Vec, clamp, polar, wrap
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.situation import CONTACT
from strategy_node.analysis.view import View
from strategy_node.machine import Machine, Stage
from strategy_node.skills.dribble import dribble, holds_ball, pivot
from strategy_node.skills.get_ball import get_ball, is_slow

ROOM_TO_TURN = CONTACT + ROBOT_RADIUS + 0.08
CARRY_SPEED, PULL_SPEED = 1.6, 0.4
THERE, CLOSE_ENOUGH = 0.03, rules.PLACEMENT_TOLERANCE - 0.03
SWERVING, PRESSING = 1.5, 2.5  # s for which each is tried in turn, against an opponent in the way
BLOCKED = 1.5  # s of carrying without headway
SPIN_DOWN = 0.45  # s for the dribbler to stop, lest its backspin draws the ball after the robot


class _Job(NamedTuple):
    view: View
    robot: Robot
    target: Vec

    @property
    def error(self) -> float:
        return self.ball.distance(self.target)

    @property
    def ball(self) -> Vec:
        """A held ball is where the dribbler is, whatever a camera that half sees it may say."""
        held = holds_ball(self.view, self.robot)
        return self.robot.position + polar(self.robot.heading, CONTACT) if held else self.view.ball.position


_Stage = Stage[_Job, Intent]


def place_ball(view: View, robot: Robot, target: Vec) -> Intent:
    machine: Machine[_Job, Intent] = view.memory.keep(Machine, "place ball", robot.id)
    return machine.run(_Fetch, _Job(view, robot, target))


def press_on(view: View, robot: Robot) -> Intent | None:
    """A marker keeps between a robot and the ball however that swerves, but gives ground to one that drives at it."""
    to_ball, foe = view.ball.position - robot.position, view.nearest_foe(robot.position)
    if foe is None or to_ball.length < 0.7:
        return None
    offset = foe.position - robot.position
    in_the_way = offset.length < 0.6 and offset.dot(to_ball) > 0
    if not view.memory.latch("marked", "placer", robot.id, on=in_the_way, off=offset.length > 0.8):
        return None
    if view.since("marked", robot.id) % (SWERVING + PRESSING) < SWERVING:
        return None
    return Intent(robot.id, velocity=to_ball.unit, heading=to_ball.angle, plays_ball=True)


def free_spot(view: View, ball: Vec) -> Vec:
    """The nearest place where a robot can go all round the ball, clear of walls, goals and opponents."""
    field, foe = view.field, view.nearest_foe(ball)
    if foe and foe.position.distance(ball) < ROOM_TO_TURN:  # one that failed to place it, and has stayed
        ball = foe.position.toward(ball, ROOM_TO_TURN + ROBOT_RADIUS)
    spot = field.walls.grown(-ROOM_TO_TURN).nearest(ball)
    beside_goal = abs(ball.y) - field.goal_width / 2
    if abs(ball.x) > field.length / 2 - 0.1 and beside_goal < ROOM_TO_TURN:
        if abs(ball.x) < field.length / 2 or beside_goal < 0:
            return Vec(field.lines.grown(-0.1).nearest(ball).x, ball.y)
        return Vec(spot.x, (field.goal_width / 2 + ROOM_TO_TURN) * (1 if ball.y > 0 else -1))
    return spot


class _Fetch(_Stage):
    def update(self, job: _Job) -> Intent | _Stage:
        view, robot, target = job
        ball = view.ball.position
        if job.error < CLOSE_ENOUGH and view.ball_speed < 0.1:
            return _Release() if holds_ball(view, robot) else _Leave()
        if holds_ball(view, robot) and is_slow(view, robot):
            return _Pull()
        outward = ball - free_spot(view, ball)
        return get_ball(view, robot, outward.angle if outward.length > 0.01 else (target - ball).angle)


class _Pull(_Stage):
    """Backs away from a wall or an opponent."""

    def enter(self, job: _Job) -> None:
        ball = job.view.ball.position
        self._spot, self._heading = free_spot(job.view, ball), job.robot.heading
        if self._spot != ball:
            self._spot -= polar(self._heading, 0.05)

    def update(self, job: _Job) -> Intent | _Stage:
        if not holds_ball(job.view, job.robot):
            return _Fetch()
        if job.ball.distance(self._spot) < 2 * THERE:
            return _Carry()
        return dribble(job.view, job.robot, self._spot, self._heading, PULL_SPEED)


class _Carry(_Stage):
    def enter(self, job: _Job) -> None:
        self._heading = job.robot.heading

    def update(self, job: _Job) -> Intent | _Stage:
        view, robot, target = job
        if not holds_ball(view, robot):
            return _Fetch()
        near = job.error < CLOSE_ENOUGH and view.since("nearly placed") > 1.0
        if (job.error < THERE or near) and robot.velocity.length < 0.12:
            return _Release()
        if job.error > 0.25 and robot.velocity.length < 0.15 and view.since("carry blocked") > BLOCKED:
            return _GoRound()
        if job.error > 0.25:
            self._heading = (target - view.ball.position).angle
        if abs(wrap(self._heading - robot.heading)) > 0.5:
            return pivot(view, robot, self._heading)
        return dribble(view, robot, _next_spot(view, target), self._heading, CARRY_SPEED)


class _GoRound(_Stage):
    """Lets the planner find the way past a row of robots, at a pace at which its swerves seldom lose the ball."""

    def update(self, job: _Job) -> Intent | _Stage:
        view, robot, target = job
        if not holds_ball(view, robot) or job.error < 0.4 or view.room(robot.position) > 0.6:
            return _Fetch()
        moving = robot.velocity.length > 0.15
        turn = clamp(wrap(robot.velocity.angle - robot.heading), -0.1, 0.1) if moving else 0.0
        return Intent(robot.id, target, heading=robot.heading + turn, max_speed=0.5, dribble=1.0, plays_ball=True)


class _Release(_Stage):
    def enter(self, job: _Job) -> None:
        self._until = job.view.time + SPIN_DOWN

    def update(self, job: _Job) -> Intent | _Stage:
        return Intent(job.robot.id, plays_ball=True) if job.view.time < self._until else _Leave()


class _Leave(_Stage):
    def enter(self, job: _Job) -> None:
        self._away = (job.robot.position - job.view.ball.position).unit

    def update(self, job: _Job) -> Intent | _Stage:
        view, robot, _ = job
        if job.error > rules.PLACEMENT_TOLERANCE - 0.01 and not view.ball.unseen > 0.2:
            return _Fetch()
        ball, gap = view.ball.position, rules.BALL_DISTANCE + ROBOT_RADIUS + 0.1
        if robot.position.distance(ball) < CONTACT + 0.06:
            return Intent(robot.id, velocity=self._away * 0.25, plays_ball=True)
        place = ball + self._away * gap
        if not view.field.walls.grown(-0.15).contains(place):
            place = ball.toward(Vec(0.0, 0.0), gap)
        return Intent(robot.id, place, avoid_ball=0.05, plays_ball=True)


def _next_spot(view: View, target: Vec) -> Vec:
    """The target, or a point beside the first robot in the way: a carried ball cannot take the planner's swerves."""
    ball = view.ball.position
    direction, distance = (target - ball).unit, ball.distance(target)
    for other in sorted((*view.friends, *view.foes), key=lambda other: other.position.distance(ball)):
        offset = other.position - ball
        along, across = offset.dot(direction), direction.cross(offset)
        if 0.05 < along < min(distance - 0.4, 1.5) and abs(across) < 0.3:
            return ball.toward(other.position - direction.left * (0.4 if across > 0 else -0.4), distance)
    return target
