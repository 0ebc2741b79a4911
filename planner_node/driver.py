"""Takes one robot where its intent asks, frame after frame."""

import cmath
import math

import numpy as np

from planner_node.navigator import Navigator
from planner_node.places import nearest_place
from planner_node.risk import Situation
from planner_node.search import LOYALTY, SAFE, SHORTFALL, TOLERABLE, Choice, appraise, braking, choose, cut, way_in
from planner_node.trajectory import (
    LOOKAHEAD,
    STEP,
    Goal,
    Move,
    new_path,
    next_velocity,
    passing_time,
    turning_rate,
)
from planner_node.zones import slide
from soccer_core.geometry import clamp, wrap
from soccer_core.models import Limits
from soccer_core.orders import Intent
from soccer_core.plane import Points, capped
from soccer_core.world import Robot

LEASH = 0.12  # s of full acceleration by which a command may differ from what the robot is seen to do
RETHINK = 0.25  # s after which even a good detour is searched for again
SAME_GOAL = 0.1  # a detour that ends short of the goal is dropped once that has moved this far
NO_SPEED = 0.01
TARGET_MEMORY = 0.08  # s over which a target's own motion is judged

NO_ROUTE: Points = np.zeros(0, complex)


class Driver:
    """Plans from the last command, not from the measured velocity: that lags, and would hold the robot back."""

    def __init__(self, robot: Robot, navigator: Navigator) -> None:
        self.velocity, self.spin = complex(*robot.velocity), float(robot.spin)  # as last commanded, over the ground
        self.path = new_path()
        self.route = NO_ROUTE
        self.destination = complex(*robot.position)
        self._navigator = navigator
        self._detour: Choice | None = None
        self._since_search, self._searched_goal, self._accepted_risk = math.inf, 0j, 0.0
        self._last_target: complex | None = None
        self._target_pace = 1.0  # the share of the intent's velocity at which its target itself moves

    def follow(self, robot: Robot, limits: Limits) -> None:
        """Keeps the last command near to what the robot does, in case it is blocked or pushed."""
        seen = complex(*robot.velocity)
        if abs(self.velocity - seen) > (leash := LEASH * limits.acceleration):
            self.velocity = seen + capped(self.velocity - seen, leash)
        leash = LEASH * limits.spin_acceleration
        self.spin = clamp(self.spin, robot.spin - leash, robot.spin + leash)

    def turn(self, robot: Robot, intent: Intent, limits: Limits, period: float) -> None:
        wanted = intent.spin
        if intent.heading is not None:
            error = wrap(intent.heading - robot.heading)
            wanted += turning_rate(error, self.spin - wanted, float(limits.spin), float(limits.spin_acceleration))
        change = limits.spin_acceleration * period
        self.spin += clamp(clamp(wanted, -limits.spin, limits.spin) - self.spin, -change, change)

    def drive(self, situation: Situation, velocity: complex, period: float) -> None:
        """At `velocity`, as far as that is safe."""
        self._detour, self._last_target, self.route = None, None, NO_ROUTE
        mover = situation.mover
        self.velocity = next_velocity(mover, cut(situation, self.path, capped(velocity, mover.speed)), period)
        self.destination = braking(mover).goal.place

    def go(self, situation: Situation, target: complex, velocity: complex, period: float) -> None:
        """To the legal place nearest to `target`, and through it at `velocity`."""
        mover, place = situation.mover, nearest_place(situation, target)
        if cmath.isnan(place):
            self.drive(situation, 0j, period)
            return
        goal = Goal(place)
        if abs(velocity) > NO_SPEED:
            moves = self._target_moves(target, velocity, period)
            velocity = slide(situation.zones, place, capped(velocity, mover.speed), mover.acceleration)
            if abs(velocity) > NO_SPEED:
                goal = Goal(place, velocity, 0.0 if moves else passing_time(mover, place, velocity))
        self._last_target, self.destination = target, place
        self._plan(situation, goal, period)
        ahead = self.path.item(round(LOOKAHEAD / STEP), 0)
        self.velocity = next_velocity(mover, (ahead - mover.position) / LOOKAHEAD, period)

    def _target_moves(self, target: complex, velocity: complex, period: float) -> bool:
        """Tells a point to keep up with from a place to pass through: the first moves from frame to frame."""
        if self._last_target is not None and period > 0:
            pace = clamp(((target - self._last_target) / velocity).real / period, -1.0, 2.0)
            self._target_pace += (pace - self._target_pace) * min(1.0, period / TARGET_MEMORY)
        return self._target_pace > 0.4

    def _plan(self, situation: Situation, goal: Goal, period: float) -> None:
        """Leaves the best trajectory in `path`: the direct one, or the last detour while it holds, or a new one."""
        last, self._detour = self._detour, None
        self._since_search += period
        best = self._appraised(situation, Move(0j, 0.0, goal))
        if best.risk > SAFE and (nearer := way_in(situation, goal)):
            goal, best = nearer, self._appraised(situation, Move(0j, 0.0, nearer))
        if best.risk < SAFE:
            self.route = NO_ROUTE
            return

        direct, due = best, self._since_search >= RETHINK
        # A move that ends short of the goal may not outlast its search, or the robot could rest there for good.
        if last and last.charge and not due and abs(goal.place - self._searched_goal) < SAME_GOAL:
            best = self._appraised(situation, last.move._replace(hold=max(0.0, last.move.hold - period)), last.charge)
        elif last and not last.charge and last.move.hold > period:
            best = self._appraised(situation, Move(last.move.via, last.move.hold - period, goal))
        if direct.cost < best.cost:
            best = self._appraised(situation, direct.move)

        to_gain = best.cost - (direct.cost - direct.risk)
        if (due and to_gain > TOLERABLE) or best.risk > (self._accepted_risk if last else 0.0) + TOLERABLE:
            grazes = direct.risk < SHORTFALL  # no router is needed to edge away from that
            line = [situation.mover.position, goal.place]
            self.route = np.array(line) if grazes else self._navigator.route(situation, goal.place)
            best = choose(situation, self.path, goal, self.route, best._replace(cost=best.cost - LOYALTY))
            best = self._appraised(situation, best.move, best.charge)
            self._since_search, self._searched_goal, self._accepted_risk = 0.0, goal.place, best.risk
        self._detour = best

    def _appraised(self, situation: Situation, move: Move, charge: float = 0.0) -> Choice:
        """Leaves the move's trajectory in `path`."""
        time, risk = appraise(situation, self.path, move, math.inf)
        return Choice(time + risk + charge, risk, move, charge)
