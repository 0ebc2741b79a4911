"""Takes one robot where its intent asks, cycle after cycle."""

import math

import numpy as np

from planner_node.control import Motion, command, set_goal
from planner_node.layout import Box, field_of, new_box, writer
from planner_node.navigator import Navigator
from planner_node.rulebook import Permit, legal_kick
from planner_node.search import DETOUR_HOLDS, DIRECT, SEARCH_ROUTE, limit_velocity, review, search
from planner_node.state import DriverState
from planner_node.surroundings import Surroundings
from planner_node.traffic import NOWHERE
from planner_node.zones import Zones
from soccer_core.geometry import Vec, clamp
from soccer_core.jit import kernel
from soccer_core.orders import Command, Intent
from soccer_core.plane import Points
from soccer_core.world import Robot

NO_ROUTE: Points = np.zeros(0, complex)


class Driver:
    """Runs the steps of one robot's cycle, and keeps its state.

    It plans from the last command, not from the measured velocity: that lags, and would hold the robot back.
    """

    def __init__(self, robot: Robot, surroundings: Box[Surroundings], navigator: Navigator) -> None:
        self._surroundings, self._navigator = surroundings, navigator
        self._box = new_box(DriverState)
        self._write_request = writer(self._box, "request")
        self._velocity = field_of(self._box, "velocity")
        self._goal = field_of(field_of(self._box, "direct"), "place")
        self.state = state = self._box[0]
        trajectory = field_of(self._box, "trajectory")  # these views serve `Planner.explain` in every recorded cycle
        self.samples, self.sample_count = trajectory["positions"][0], trajectory["count"]
        self.obstacle = field_of(self._box, "obstacle")
        self.speed_limit = field_of(self._box, "request")["speed_limit"]
        state.velocity, state.spin = complex(*robot.velocity), robot.spin
        state.last_target, state.target_pace, state.since_search = NOWHERE, 1.0, math.inf
        self.route = NO_ROUTE  # the corners that its detour is guided by

    def drive(
        self, robot: Robot, intent: Intent, permit: Permit, speed: float, acceleration: float, is_keeper: bool
    ) -> Command:
        """Returns the robot's command for this cycle. `speed` and `acceleration` are its limits."""
        id, position, velocity, wanted = robot.id, robot.position, robot.velocity, intent.velocity
        target, heading, max_speed = intent.target, intent.heading, intent.max_speed
        x, y = target or (0.0, 0.0)
        # fmt: off
        self._write_request(  # the fields of a DriveRequest
            id, position[0], position[1], velocity[0], velocity[1], robot.heading, robot.spin,
            x, y, wanted[0], wanted[1], heading or 0.0, intent.spin, math.inf if max_speed is None else max_speed,
            intent.avoid_ball, intent.dribble, target is not None, heading is not None, intent.plays_ball,
            robot.has_ball, is_keeper, speed, acceleration,
        )
        # fmt: on
        finding, motion = _drive(self._surroundings, self._box, permit.zones)
        if finding == DIRECT:
            self.route = NO_ROUTE
        elif finding != DETOUR_HOLDS:
            self.route = self._new_route(id, complex(*position), finding)
            motion = _drive_along(self._surroundings, self._box, self.route)
        forward, left, spin, follows_intent = motion
        kick, dribble = None, 0.0
        if (intent.kick or intent.dribble) and permit.plays and follows_intent:
            kick, dribble = legal_kick(intent.kick, forward), clamp(intent.dribble, 0.0, 1.0)
        # Their own constructors take twice as long.
        velocity = tuple.__new__(Vec, (forward, left))
        return tuple.__new__(Command, (id, velocity, spin, kick, dribble, robot.seen, robot.seen_age))

    def _new_route(self, id: int, position: complex, finding: int) -> Points:
        """Returns the router's way to the goal, or the straight line if none is needed or found."""
        goal = self._goal.item()
        route = (
            self._navigator.route(id, position, self._velocity.item(), goal) if finding == SEARCH_ROUTE else NO_ROUTE
        )
        return route if len(route) else np.array([position, goal])


@kernel
def _drive(box: Box[Surroundings], state_box: Box[DriverState], zones: Zones) -> tuple[int, Motion]:
    """Runs a robot's cycle. Returns what `review` found, and the motion, which is void if a search is needed first."""
    surroundings, state, finding = box[0], state_box[0], DIRECT
    if set_goal(surroundings, state, zones):
        finding = review(surroundings, state)
    else:
        limit_velocity(surroundings, state)
    if finding != DIRECT and finding != DETOUR_HOLDS:
        return finding, (0.0, 0.0, 0.0, False)
    return finding, command(surroundings, state)


@kernel
def _drive_along(box: Box[Surroundings], state_box: Box[DriverState], route: Points) -> Motion:
    """Ends a cycle that `_drive` has left open, with a search along `route`."""
    search(box[0], state_box[0], route)
    return command(box[0], state_box[0])
