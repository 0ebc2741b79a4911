"""The body's state machine (UPennalizers 5.1): search for the ball, approach it, and shoot."""

import math
from enum import Enum
from typing import NamedTuple

from humanoid_node.behavior.machine import StateMachine
from humanoid_node.motion.poses import position, to_inner
from humanoid_node.settings import BehaviorSettings
from humanoid_node.skeleton import HIP_WIDTH
from soccer_core.geometry import ZERO, Pose, Vec, clamp, polar, wrap
from soccer_core.orders import Command, Kick

KICK = Kick(1.5)  # the keyframes give one speed, whatever is asked
HYSTERESIS = 2.0  # a state is left at so many times the error at which it is entered


class PlayerState(str, Enum):
    """Names the body's states, after the paper's."""

    STOP = "stop"
    SEARCH = "search"
    GO_TO_CENTRE = "go to the centre"
    POSITION = "position"  # walks to the place that its role gives it
    WAIT = "wait"  # stands there
    CHASE = "chase"
    ORBIT = "orbit"
    APPROACH = "approach"
    SETTLE = "settle"  # stands at the ball, and looks again
    KICK = "kick"


class Prospect(NamedTuple):
    """Holds what one robot's body goes by. Places are in the team frame."""

    pose: Pose
    ball: Vec | None  # None while it is lost
    goal: Vec
    place: Vec | None = None  # where its role puts it; None for the attacker
    mates: tuple[Vec, ...] = ()
    may_play: bool = True  # it is upright, and the game is running
    is_kicking: bool = False


class BodyMachine(StateMachine[PlayerState]):
    """Turns each prospect into a command for the walk."""

    def __init__(self, id: int, settings: BehaviorSettings, now: float) -> None:
        super().__init__(PlayerState.STOP, now)
        self._id, self._settings = id, settings
        self._ball = ZERO  # forward and left of the robot, when it last knew
        self._aim = 0.0  # the direction of the shot, from the robot's heading

    def update(self, prospect: Prospect, now: float) -> Command:
        """Returns the command for now."""
        if prospect.ball is not None:
            self._ball = to_inner(prospect.pose, prospect.ball)
            self._aim = wrap((prospect.goal - prospect.ball).angle - prospect.pose.heading)
        self.enter(self._next_state(prospect, now - self.entered), now)
        return self._command(prospect)

    def _next_state(self, prospect: Prospect, elapsed: float) -> PlayerState:
        settings, state = self._settings, self.state
        if not prospect.may_play or prospect.is_kicking:
            return PlayerState.STOP
        if prospect.ball is None:
            if state is PlayerState.SEARCH and elapsed > settings.search_time:
                return PlayerState.GO_TO_CENTRE
            return state if state is PlayerState.GO_TO_CENTRE and elapsed < settings.centre_time else PlayerState.SEARCH
        if prospect.place is not None:
            slack = HYSTERESIS if state is PlayerState.WAIT else 1.0
            is_there = prospect.place.distance(position(prospect.pose)) < slack * settings.arrival_distance
            faces_ball = abs(self._ball.angle) < slack * settings.facing_angle
            return PlayerState.WAIT if is_there and faces_ball else PlayerState.POSITION
        return self._next_attacking_state(elapsed)

    def _next_attacking_state(self, elapsed: float) -> PlayerState:
        settings, state = self._settings, self.state
        slack = 1.0 if state is PlayerState.CHASE else HYSTERESIS
        if self._ball.length > settings.orbit_radius + slack * settings.orbit_margin:
            return PlayerState.CHASE
        if state is PlayerState.SETTLE and elapsed < settings.settle_time:
            return state
        miss = max(map(abs, self._kick_error)) / settings.kick_tolerance
        if max(miss, abs(self._aim) / settings.aim_tolerance) < 1:
            return PlayerState.KICK if state in (PlayerState.SETTLE, PlayerState.KICK) else PlayerState.SETTLE
        slack = 1.0 if state in (PlayerState.CHASE, PlayerState.ORBIT) else HYSTERESIS
        is_behind_ball = abs(self._orbit_angle) < slack * settings.approach_angle
        return PlayerState.APPROACH if is_behind_ball else PlayerState.ORBIT

    def _command(self, prospect: Prospect) -> Command:
        settings, ball = self._settings, self._ball
        match self.state:
            case PlayerState.SEARCH:
                return Command(self._id, spin=math.copysign(settings.search_spin, ball.y))
            case PlayerState.GO_TO_CENTRE:
                return self._walk_to(to_inner(prospect.pose, ZERO), prospect)
            case PlayerState.POSITION if prospect.place is not None:
                place = to_inner(prospect.pose, prospect.place)
                is_near = place.length < HYSTERESIS * settings.arrival_distance
                return self._step(place, ball.angle) if is_near else self._walk_to(place, prospect)
            case PlayerState.CHASE:
                return self._walk_to(self._curve_target, prospect)
            case PlayerState.ORBIT:
                sideways = -math.copysign(settings.orbit_speed, self._orbit_angle)
                velocity = ball.unit * settings.gain * (ball.length - settings.orbit_radius) + ball.unit.left * sideways
                return self._limited(velocity, settings.gain * ball.angle - sideways / settings.orbit_radius)
            case PlayerState.APPROACH:
                forward, left = self._kick_error
                return self._step(Vec(min(forward, forward - abs(left) + settings.kick_tolerance), left), self._aim)
            case PlayerState.KICK:
                return Command(self._id, kick=KICK)
        return Command(self._id)

    @property
    def _orbit_angle(self) -> float:
        """How far the robot has to go round the ball, anticlockwise, to be behind it."""
        return wrap(self._aim - self._ball.angle)

    @property
    def _curve_target(self) -> Vec:
        """The point of the orbit that is farthest round toward the shot, and can be reached in a straight line."""
        radius = self._settings.orbit_radius
        tangent = math.acos(min(1.0, radius / self._ball.length))
        return self._ball - polar(self._ball.angle + clamp(self._orbit_angle, -tangent, tangent), radius)

    @property
    def _kick_error(self) -> Vec:
        """The way to the place from which the nearer foot can kick the ball at the goal."""
        side = self._ball.rotated(-self._aim).y
        return self._ball - Vec(self._settings.kick_distance, math.copysign(HIP_WIDTH, side)).rotated(self._aim)

    def _walk_to(self, target: Vec, prospect: Prospect) -> Command:
        """Returns the command that turns toward a far point and walks there, round any team-mate that is in the way."""
        settings, bearing = self._settings, target.angle
        for mate in (to_inner(prospect.pose, each) for each in prospect.mates):
            if mate.length < settings.clearance and mate.dot(target) > 0:
                bearing = wrap(mate.angle + math.copysign(math.pi / 2, mate.cross(target)))
        return self._limited(Vec(settings.speed * max(0.0, math.cos(bearing)), 0.0), settings.gain * bearing)

    def _step(self, offset: Vec, turn: float) -> Command:
        """Returns the command that closes a small gap in position and heading, in proportion to it."""
        return self._limited(offset * self._settings.gain, turn * self._settings.gain)

    def _limited(self, velocity: Vec, spin: float) -> Command:
        settings = self._settings
        return Command(self._id, velocity.capped(settings.speed), clamp(spin, -settings.spin, settings.spin))
