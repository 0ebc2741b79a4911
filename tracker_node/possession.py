"""Decides which robot holds the ball, by the ball sensors and by sight."""

from tracker_node import contact
from tracker_node.ball_filter import BallEstimate
from tracker_node.cameras import Records
from tracker_node.contact import Body
from tracker_node.hypothesis import HIDDEN_TIMEOUT, Hypothesis

BallSensors = dict[int, bool]  # the recent reports, by robot index

SENSOR_RANGE = 0.3  # m: a ball that vanished this near a robot whose sensor has tripped is with that robot
SENSOR_TIMEOUT = 0.5  # s: and so is one that has been unseen for so long, wherever it vanished
LEAVING_SPEED = 1.0  # m/s: unless it was on its way off

# A seen ball is held if it is within a margin of the dribbler, and slower than a slip relative to it. Both are wider
# for the robot that held it before (hysteresis) or whose sensor agrees, and grow with the noise.
MARGIN, WIDE_MARGIN, MARGIN_PER_NOISE = 0.012, 0.025, 1.5  # m
SLIP, WIDE_SLIP, SLIP_PER_NOISE = 0.4, 0.8, 20.0  # m/s
PRECISE_NOISE = 0.005  # m: with less noise a held ball is published where it is seen, and otherwise on the dribbler


def hidden_holder(
    track: Hypothesis, ball: BallEstimate, unseen: float, robots: Records, sensors: BallSensors
) -> Body | None:
    """Returns the robot whose sensor has a hidden ball, or else its last holder, unless that one's sensor denies it."""
    for index, has_ball in sensors.items():
        if has_ball and (robot := contact.find(robots, index)):
            away = ball.position - robot.position
            leaving = track.holder != index and (ball.velocity * away.conjugate()).real > LEAVING_SPEED * abs(away)
            if unseen > SENSOR_TIMEOUT or (abs(away) < SENSOR_RANGE and not leaving):
                return robot
    if track.holder is not None and sensors.get(track.holder, True):
        return contact.find(robots, track.holder)
    return None


def is_seen_holding(robot: Body, track: Hypothesis, ball: BallEstimate, sensors: BallSensors, noise: float) -> bool:
    """Returns whether the ball lies at the robot's dribbler and moves with it, and the sensor does not deny it."""
    if not sensors.get(robot.index, True):
        return False
    margin, slip = (WIDE_MARGIN, WIDE_SLIP) if robot.index == track.holder or robot.index in sensors else (MARGIN, SLIP)
    return (
        robot.is_at_dribbler(ball.position, margin + MARGIN_PER_NOISE * noise)
        and abs(ball.velocity - robot.velocity_at(ball.position)) < slip + SLIP_PER_NOISE * noise
    )


def hold(holder: Body, track: Hypothesis, ball: BallEstimate, time: float, noise: float) -> BallEstimate:
    """Returns the ball as it moves with its holder. A hidden one keeps its place on the dribbler."""
    hidden = time - track.last_seen > HIDDEN_TIMEOUT
    if not hidden and noise < PRECISE_NOISE:
        track.held_at = holder.to_local(ball.position)
    elif not hidden or holder.index != track.holder:
        track.held_at = holder.dribbler_offset(ball.position)
    return holder.held_ball(track.held_at)
