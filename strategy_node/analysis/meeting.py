"""Where one robot should meet the ball, which is rarely the very first point that it could reach."""

import math

from soccer_core.geometry import Vec, clamp
from soccer_core.jit import kernel
from soccer_core.world import Robot
from strategy_node.analysis.interception import Interception, Interceptions, interception
from strategy_node.analysis.situation import Array, Situation


def meeting(situation: Situation, interceptions: Interceptions, robot: Robot) -> Interception:
    """Returns where and when the robot should take the ball.

    Best is the point of the ball's path nearest to where the robot would come to rest, since it can stand still there.
    If that is too late, it takes the first point that it reaches with some time to spare.
    """
    first, settings, flight = interception(interceptions.ours[robot.id]), situation.settings.chase, situation.flight
    if robot.has_ball:
        return Interception(0.0, situation.ball.position, True)
    if flight.length < settings.min_roll or situation.settings.interception == "geometric":
        return first
    times, path, slack = interceptions.times, interceptions.path, interceptions.slack(robot)
    their_time = min([time for time, _, _, in_time in interceptions.theirs.values() if in_time], default=math.inf)

    resting = robot.position + robot.velocity * (robot.velocity.length / (2 * situation.limits.acceleration))
    k = _nearest_sample(path, *resting)
    time, spare = times.item(k), slack.item(k)
    latest = min(first.time + settings.max_delay, max(their_time, first.time + settings.contested_delay))
    comfortable = spare > -settings.max_lateness and time < latest
    if comfortable or (spare > -math.inf and _should_dive(situation, robot, time, first, their_time)):
        along = (resting - situation.ball.position).dot(flight.direction)
        point = flight.point(clamp(along, 0.0, flight.length)) if 0 < k < len(path) - 1 else _point(path, k)
        return Interception(time, point, True)

    k = _first_with_slack(slack, 0.0 if their_time < first.time + settings.contested_lead else settings.spare_time)
    spare = slack.item(k)
    if (spare < -settings.max_lateness and first.in_time) or spare == -math.inf:
        return first
    return Interception(times.item(k), _point(path, k), spare > -settings.max_lateness)


def _should_dive(situation: Situation, robot: Robot, time: float, first: Interception, their_time: float) -> bool:
    """Whether to cross the ball's line at `time` without stopping, to beat an opponent or to save a long chase."""
    settings, direction = situation.settings.chase, situation.flight.direction
    if not 0 < time < first.time:
        return False
    gentle = abs(direction.cross(robot.velocity)) < settings.glancing_speed
    long_chase = not first.in_time or first.time > time + settings.long_chase
    miss = abs(direction.cross(robot.position + robot.velocity * time - situation.ball.position))
    can_cross = miss < situation.limits.acceleration * time**2 / 2 + settings.dive_reach
    return can_cross and (first.time > their_time or (gentle and long_chase))


def _point(path: Array, k: int) -> Vec:
    return Vec(path.item(k, 0), path.item(k, 1))


@kernel
def _nearest_sample(path: Array, x: float, y: float) -> int:
    """Returns the index of the sample nearest to a point."""
    nearest, least = 0, math.inf
    for k in range(len(path)):
        squared = (path[k, 0] - x) ** 2 + (path[k, 1] - y) ** 2
        if squared < least:
            nearest, least = k, squared
    return nearest


def _first_with_slack(slack: Array, wanted: float) -> int:
    """Returns the index of the first sample with that much slack, or else of the one with the most."""
    first = int((slack >= wanted).argmax())
    return first if slack.item(first) >= wanted else int(slack.argmax())
