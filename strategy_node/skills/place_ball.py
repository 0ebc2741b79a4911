"""Placing the ball, as a state machine: fetch it, pull it off a wall, carry it, release it and leave."""

import math
from typing import NamedTuple

from soccer_core.geometry import ZERO, Vec, clamp, polar, wrap
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.machine import MachineState
from strategy_node.skills.dribble import dribble, holds_ball, pivot
from strategy_node.skills.get_ball import get_ball, is_slow
from strategy_node.skills.move import stoppage_distance
from strategy_node.skills.obstructed import fetch, free_spot, is_obstructed
from strategy_node.skills.skill import skill
from strategy_node.state import Timer

SAME_PLACE = 0.01  # m: a ball this near to a free spot needs no pull


class _Job(NamedTuple):
    """What each state is given in a cycle."""

    view: View
    robot: Robot
    target: Vec
    holds: bool  # whether the robot has the ball
    ball: Vec  # a held ball is where the dribbler is, whatever a camera that half sees it may say
    error: float  # the ball's distance from the target


_State = MachineState[_Job, Intent]


@skill
def place_ball(view: View, robot: Robot, target: Vec) -> Intent:
    """Brings the ball to rest at `target`, and then keeps the distance that the rules ask."""
    holds = holds_ball(view, robot)
    ball = robot.position + polar(robot.heading, view.contact) if holds else view.ball.position
    job = _Job(view, robot, target, holds, ball, ball.distance(target))
    return view.state.skills[robot.id].placement.get(view).run(_Fetch, job)


class _Fetch(_State):
    """Gets the ball onto the dribbler, from the side that has room."""

    def update(self, job: _Job) -> Intent | _State:
        view, robot, ball = job.view, job.robot, job.view.ball.position
        if job.error < view.settings.placement.fair_error and view.ball_speed < view.settings.chase.still_ball:
            return _Release() if job.holds else _Leave()
        if job.holds and is_slow(view, robot):
            return _Pull()
        outward = ball - free_spot(view, ball)
        heading = outward.angle if outward.length > SAME_PLACE else (job.target - ball).angle
        stuck = view.state.progress.failures.get(robot.id) or is_obstructed(view, robot)
        return fetch(view, robot, heading) if stuck and is_slow(view, robot) else get_ball(view, robot, heading)


class _Pull(_State):
    """Backs away from a wall or an opponent."""

    def enter(self, job: _Job) -> None:
        ball = job.view.ball.position
        self.spot, self.heading = free_spot(job.view, ball), job.robot.heading
        if self.spot != ball:
            self.spot -= polar(self.heading, job.view.settings.placement.pull_overshoot)

    def update(self, job: _Job) -> Intent | _State:
        settings = job.view.settings.placement
        if not job.holds:
            return _Fetch()
        if job.ball.distance(self.spot) < settings.pull_tolerance:
            return _Carry()
        return dribble(job.view, job.robot, self.spot, self.heading, settings.pull_speed)


class _Carry(_State):
    """Dribbles the ball to the target."""

    def enter(self, job: _Job) -> None:
        self.heading = job.robot.heading
        self.time_near, self.time_blocked = Timer(), Timer()

    def update(self, job: _Job) -> Intent | _State:
        view, robot, settings, speed = job.view, job.robot, job.view.settings.placement, job.robot.velocity.length
        if not job.holds:
            return _Fetch()
        settled = job.error < settings.fair_error and self.time_near.elapsed(view) > settings.settling_time
        if (job.error < settings.exact_error or settled) and speed < settings.release_speed:
            return _Release()
        if job.error > settings.steer_distance:
            if speed < settings.blocked_speed and self.time_blocked.elapsed(view) > settings.blocked_timeout:
                return _Detour()
            self.heading = (job.target - view.ball.position).angle
        if abs(wrap(self.heading - robot.heading)) > settings.pivot_angle:
            return pivot(view, robot, self.heading)
        return dribble(view, robot, _next_spot(view, job.target), self.heading, settings.carry_speed)


class _Detour(_State):
    """Lets the planner find the way past a row of robots, at a pace at which its swerves seldom lose the ball."""

    def update(self, job: _Job) -> Intent | _State:
        robot, settings = job.robot, job.view.settings.placement
        if not job.holds or job.error < settings.final_distance or job.view.room(robot.position) > settings.detour_room:
            return _Fetch()
        turn = wrap(robot.velocity.angle - robot.heading) if robot.velocity.length > settings.blocked_speed else 0.0
        heading, speed = robot.heading + clamp(turn, -settings.detour_turn, settings.detour_turn), settings.detour_speed
        return Intent(robot.id, job.target, heading=heading, max_speed=speed, dribble=1.0, plays_ball=True)


class _Release(_State):
    """Stands until the dribbler has stopped, since its backspin would draw the ball after the robot."""

    def enter(self, job: _Job) -> None:
        self.until = job.view.time + job.view.settings.placement.spin_down_time

    def update(self, job: _Job) -> Intent | _State:
        return Intent(job.robot.id, plays_ball=True) if job.view.time < self.until else _Leave()


class _Leave(_State):
    """Backs away from the placed ball."""

    def enter(self, job: _Job) -> None:
        self.away = (job.robot.position - job.view.ball.position).unit

    def update(self, job: _Job) -> Intent | _State:
        view, robot, settings = job.view, job.robot, job.view.settings.placement
        if job.error > settings.retry_error and not view.ball.unseen > settings.unseen_timeout:
            return _Fetch()
        ball, distance = view.ball.position, stoppage_distance(view)
        if robot.position.distance(ball) < view.contact + settings.back_off_gap:
            return Intent(robot.id, velocity=self.away * settings.back_off_speed, plays_ball=True)
        place = ball + self.away * distance
        if not view.field.walls.grown(-settings.wall_margin).contains(place):
            place = ball.toward(ZERO, distance)
        return Intent(robot.id, place, avoid_ball=settings.leaving_gap, plays_ball=True)


def _next_spot(view: View, target: Vec) -> Vec:
    """Returns the target, or a point beside the first robot in the way: a carried ball cannot take sharp swerves."""
    ball, settings = view.ball.position, view.settings.placement
    direction, distance = (target - ball).unit, ball.distance(target)
    furthest = min(distance - settings.final_distance, settings.swerve_range)
    for other in sorted((*view.world.friends, *view.foes), key=lambda other: other.position.distance(ball)):
        offset = other.position - ball
        along, across = offset.dot(direction), direction.cross(offset)
        if view.contact / 2 < along < furthest and abs(across) < settings.swerve_lane:
            return ball.toward(
                other.position - direction.left * math.copysign(settings.swerve_offset, across), distance
            )
    return target
