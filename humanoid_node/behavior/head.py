"""The head's state machine (UPennalizers 5.2). It runs on the robot, at the controller's rate."""

import math
from enum import Enum
from typing import NamedTuple

from humanoid_node.behavior.machine import StateMachine
from humanoid_node.settings import HumanoidSettings
from humanoid_node.skeleton import CAMERA_OFFSET, CAMERA_PITCH, CYCLE, HEAD, HIGHEST, LOWEST, NECK_HEIGHT
from soccer_core.geometry import ZERO, Vec, clamp


class HeadState(str, Enum):
    """Names the head's states, after the paper's."""

    SWEEP = "sweep"  # once to each side, for landmarks
    SCAN = "scan"  # far and near, for the ball
    TRACK = "track"
    LOOK_GOAL = "look at the goal"
    KICK = "kick"  # down at a ball that is at its feet
    KICK_FOLLOW = "follow the kick"


class Outlook(NamedTuple):
    """Holds what the head goes by. Places are forward and left of the robot."""

    ball: Vec  # where it was last seen
    ball_age: float
    goal: Vec
    is_kicking: bool


class HeadMachine(StateMachine[HeadState]):
    """Points the camera. It begins with a sweep."""

    def __init__(self, settings: HumanoidSettings, now: float) -> None:
        super().__init__(HeadState.SWEEP, now)
        self._settings = settings
        self._angles = ZERO  # yaw and pitch
        self._corner = 0  # of the sweep's or the scan's path, toward which it is turning

    def update(self, outlook: Outlook, now: float) -> Vec:
        """Returns the head's yaw and pitch for this cycle."""
        head = self._settings.head
        if (state := self._next_state(outlook, now - self.entered)) is not self.state:
            self.enter(state, now)
            self._corner = 0
        target = self._target(outlook)
        target = Vec(*map(clamp, target, LOWEST[HEAD].tolist(), HIGHEST[HEAD].tolist()))
        is_on_path = self.state in (HeadState.SWEEP, HeadState.SCAN)
        reach = CYCLE * (head.scan_speed if is_on_path else head.speed)
        self._corner += is_on_path and self._angles.distance(target) <= reach
        self._angles += (target - self._angles).capped(reach)
        return self._angles

    def _next_state(self, outlook: Outlook, elapsed: float) -> HeadState:
        head, state = self._settings.head, self.state
        if outlook.is_kicking:
            return HeadState.KICK_FOLLOW
        if state is HeadState.SWEEP and self._corner < 2:
            return state
        if state is HeadState.LOOK_GOAL and elapsed < head.look_time:
            return state
        just_looked_away = state is HeadState.TRACK and elapsed < head.ball_timeout
        if outlook.ball_age > head.ball_timeout and not just_looked_away and state is not HeadState.LOOK_GOAL:
            return HeadState.SCAN
        if outlook.ball.length < head.near_ball and state is not HeadState.LOOK_GOAL:
            return HeadState.KICK
        return HeadState.LOOK_GOAL if state is HeadState.TRACK and elapsed > head.track_time else HeadState.TRACK

    def _target(self, outlook: Outlook) -> Vec:
        """Returns the yaw and pitch to which the present state turns the head."""
        head = self._settings.head
        far, near = head.far_pitch - CAMERA_PITCH, head.near_pitch - CAMERA_PITCH
        match self.state:
            case HeadState.SWEEP | HeadState.SCAN:
                yaw = math.copysign(head.scan_yaw, outlook.ball.y)
                path = Vec(yaw, far), Vec(-yaw, far), Vec(-yaw, near), Vec(yaw, near)
                return path[self._corner % len(path)]
            case HeadState.LOOK_GOAL:
                return Vec(clamp(outlook.goal.angle, -head.scan_yaw, head.scan_yaw), far)
            case HeadState.KICK:
                return Vec(0.0, float(HIGHEST[HEAD][1]))
            case HeadState.KICK_FOLLOW:
                return Vec(0.0, far)
        height = self._settings.walk.torso_height + NECK_HEIGHT + CAMERA_OFFSET[2]
        return Vec(outlook.ball.angle, clamp(math.atan2(height, outlook.ball.length) - CAMERA_PITCH, far, near))
