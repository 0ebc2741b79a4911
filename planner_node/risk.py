"""What a trajectory risks, priced in seconds, so that it can be weighed against a longer way round."""

from typing import NamedTuple

from planner_node.traffic import ABSENT, AGILITY, BALL, BYSTANDER, FOE, FORESIGHT, YIELDER, Traffic
from planner_node.trajectory import HORIZON, STEP, STRIDE, Goal, Mover
from planner_node.zones import Zones, clearance
from soccer_core.field import BALL_RADIUS, ROBOT_RADIUS
from soccer_core.jit import kernel
from soccer_core.plane import Points, dot, norm, unit
from soccer_core.rules import CRASH_SPEED

HULLS = 2 * ROBOT_RADIUS
TOUCH = ROBOT_RADIUS + BALL_RADIUS
LEAN = 0.03  # how far into an opponent's hull a robot that plays the ball may aim
BLAMELESS_SPEED = 0.5  # a crash takes 1.5 m/s between two robots, so one this slow is never at fault
HARMLESS_CLOSING = 1.2
UNSEEN = 0.1  # s before a change in an opponent's course shows
SPEED_DOUBT = 0.5  # m/s by which an opponent's tracked velocity may be off
ANSWER = 0.42  # s that we need to brake or swerve
NOTICE = 0.6  # s that a team-mate needs to make way

# Seconds for each sample and metre of depth.
IN_MARGIN = 5.0
IN_CONTACT = 200.0


class Situation(NamedTuple):
    """One robot among all that it must keep clear of."""

    row: int
    mover: Mover
    zones: Zones
    traffic: Traffic
    avoid_ball: float
    plays_ball: bool
    caution: float


@kernel
def zone_risk(zones: Zones, path: Points, count: int, mover: Mover) -> float:
    top = max(mover.speed, norm(mover.velocity))
    widest, stride = _zone_margin(top * top), _stride(mover)
    risk = 0.0
    for n in range(len(zones)):
        i = 1
        while i < count:
            gap = clearance(zones[n], path[i, 0])[0]
            if gap < widest:
                margin = _zone_margin(dot(path[i, 1], path[i, 1]))
                risk += IN_MARGIN * max(0.0, margin - gap) + IN_CONTACT * max(0.0, -gap)
            i += max(1, int((gap - widest) / stride))  # nothing nearer than this can touch it
    return risk


@kernel
def _zone_margin(speed_squared: float) -> float:
    """Grows more slowly than the braking distance, so that braking to a place beside a zone is always allowed."""
    return 0.01 + 0.005 * speed_squared


@kernel
def _stride(mover: Mover) -> float:
    """The most that a robot goes between two samples."""
    return 1.2 * max(STRIDE, STEP * max(mover.speed, norm(mover.velocity)))


@kernel
def robot_risk(situation: Situation, path: Points, count: int, goal: Goal, budget: float) -> float:
    """Stops counting once past `budget`."""
    kinds, tracks, _ = situation.traffic
    own_stride = _stride(situation.mover)
    risk = 0.0
    for row in range(BALL):
        kind = kinds[row]
        if kind == ABSENT or row == situation.row:
            continue
        start, end = tracks[row, 0], tracks[row, HORIZON]
        moves = start != end
        stride = own_stride + 0.2 * moves
        widest = 0.01 + situation.caution * (_straying(UNSEEN + ANSWER) if kind == FOE else 0.25)
        last = min(count, int(FORESIGHT / STEP)) if kind == FOE and moves else count
        makes_way = kind == YIELDER and norm(end - goal.place) < 1.5 * HULLS
        i = 1
        while i < last:
            other = start if kind == BYSTANDER else tracks[row, min(i, HORIZON)]
            gap = norm(other - path[i, 0]) - HULLS
            if gap < widest:
                time, velocity, toward = i * STEP, path[i, 1], unit(other - path[i, 0])
                other_velocity = (tracks[row, min(i + 1, HORIZON)] - tracks[row, min(i, HORIZON)]) * (1 / STEP)
                if kind == FOE:
                    caution = situation.caution if time < FORESIGHT else 0.0
                    risk += _foe_risk(gap, toward, velocity, other_velocity, time, caution, LEAN * situation.plays_ball)
                elif kind == BYSTANDER:
                    risk += _foe_risk(gap, toward, velocity, 0j, time, 0.0, LEAN)
                elif kind != YIELDER or time < NOTICE or (norm(other_velocity) < 0.1 and not makes_way):
                    margin = 0.003 + 0.04 * situation.caution * norm(velocity - other_velocity)
                    risk += _weight(time) * (IN_MARGIN * max(0.0, margin - gap) + IN_CONTACT * max(0.0, -gap))
            i += max(1, int((gap - widest) / stride))
        if risk > budget:
            break
    return risk


@kernel
def _foe_risk(
    gap: float, toward: complex, own: complex, other: complex, time: float, caution: float, lean: float
) -> float:
    """Counts only what would be our fault, so that a robot that holds its ground does not flee."""
    haste, closing = norm(own) - BLAMELESS_SPEED, dot(own - other, toward)
    contact = max(haste, dot(own, toward), 0.0) * max(0.0, -gap - lean) if closing > 0 else 0.0
    # An opponent may stray from its course until we can answer. That matters as far as the crash could be a foul.
    free = UNSEEN + min(time, ANSWER)
    danger = min(1.0, max(0.0, min(haste, closing + AGILITY * free - HARMLESS_CLOSING) / CRASH_SPEED))
    crowding = max(0.0, caution * danger * _straying(free) - max(gap, 0.0))
    crowding *= max(1.0, closing)  # a head-on meeting is over in few samples, and both may swerve the same way
    return _weight(time) * (IN_MARGIN / 3 * crowding * danger + IN_CONTACT / 2 * contact)


@kernel
def _straying(time: float) -> float:
    """How far an opponent can get from its forecast."""
    return (SPEED_DOUBT + AGILITY * time / 2) * time


@kernel
def _weight(time: float) -> float:
    """What is far ahead is less certain, and there is time to mend it."""
    return max(0.2, 1.0 - 0.8 * time)


@kernel
def ball_risk(situation: Situation, path: Points, count: int, goal: Goal) -> float:
    """The gap round the ball has a notch, toward a target that lies inside it."""
    tracks = situation.traffic.tracks
    full = TOUCH + situation.avoid_ball
    risk = 0.0
    for i in range(1, count):
        ball = tracks[BALL, min(i, HORIZON)]
        offset = path[i, 0] - ball
        if dot(offset, offset) < full * full:
            target = goal.place + goal.velocity * max(0.0, i * STEP - goal.lead) - ball
            side = unit(target + unit(path[0, 0] - ball) * 0.001)
            aside = min(1.0, max(0.0, (0.985 - dot(unit(offset), side)) / 0.3))  # 0 within 10°, 1 beyond 47°
            notch = min(full, norm(target) - 0.01)
            needed, distance = notch + (full - notch) * aside, norm(offset)
            risk += 8 * IN_MARGIN * max(0.0, needed - distance) + IN_CONTACT * max(0.0, min(needed, TOUCH) - distance)
    return risk
