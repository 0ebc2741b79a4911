"""Where one robot should meet the ball: rarely the very first point that it could reach."""

import numpy as np

from soccer_core.geometry import Vec, clamp
from soccer_core.world import Robot
from strategy_node.analysis.interception import Interception, Interceptions
from strategy_node.analysis.situation import Array, Situation

SLOW_BALL = 0.7  # m/s: a robot goes round a slower ball as if it lay still
PATIENCE = 0.45  # s: how much later than it could, a robot will take the ball in order to stand still for it
LATE = 0.05  # s: a robot that is still braking by this much stops the ball all the same
GLANCING = 1.3  # m/s across its line: a faster robot only knocks the ball away
SPARE = 0.12  # s


def meeting(situation: Situation, interceptions: Interceptions, robot: Robot) -> Interception:
    first = interceptions.friends[robot.id]
    if robot.has_ball:
        return Interception(0.0, situation.ball.position, True)
    if situation.flight.length < 0.3 or situation.settings.interception == "geometric":
        return first
    times, path, slack = interceptions.times, interceptions.path, interceptions.slack(robot)
    rival = min((each.time for each in interceptions.foes.values() if each.in_time), default=np.inf)
    # First choice is the point nearest to where the robot would come to rest; else the first with time to spare.
    resting = robot.position + robot.velocity * (robot.velocity.length / (2 * situation.limits.acceleration))
    k = int(((path[:, 0] - resting.x) ** 2 + (path[:, 1] - resting.y) ** 2).argmin())
    comfortable = slack[k] > -LATE and times[k] < min(first.time + PATIENCE, max(rival, first.time + 0.05))
    gentle = abs(situation.flight.direction.cross(robot.velocity)) < GLANCING
    long_chase = not first.in_time or first.time > times[k] + 0.8
    last_chance = slack[k] > -np.inf and (first.time > rival or (gentle and long_chase))
    if comfortable or (last_chance and times[k] < first.time and _can_cross(situation, robot, float(times[k]))):
        along = (resting - situation.ball.position).dot(situation.flight.direction)
        point = situation.flight.point(clamp(along, 0.0, situation.flight.length))
        return Interception(float(times[k]), point if 0 < k < len(path) - 1 else _point(path[k]), True)
    feasible = slack >= (0.0 if rival < first.time + 3 * SPARE else SPARE)
    k = int(feasible.argmax() if feasible.any() else slack.argmax())
    if (slack[k] < -LATE and first.in_time) or slack[k] == -np.inf:
        return first
    return Interception(float(times[k]), _point(path[k]), bool(slack[k] > -LATE))


def _can_cross(situation: Situation, robot: Robot, time: float) -> bool:
    """Whether it can be on the ball's line by then, if it need not stop there."""
    miss = situation.flight.direction.cross(robot.position + robot.velocity * time - situation.ball.position)
    return time > 0 and abs(miss) < situation.limits.acceleration * time**2 / 2 + 0.12


def _point(row: Array) -> Vec:
    return Vec(float(row[0]), float(row[1]))
