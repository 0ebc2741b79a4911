"""Tells shots, passes and clearances apart, and says what came of each kick and each set piece."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from simulator_node.autoref.events import Kind
from simulator_node.truth import Player
from soccer_core.field import DRIBBLER_REACH, ROBOT_RADIUS
from soccer_core.geometry import Vec, angle_between, polar
from soccer_core.league import Color
from soccer_match.analysis.contacts import BallContact
from soccer_match.analysis.periods import Period
from soccer_match.statistics import NEAR_MISS

SHOT_SPEED = 3.5  # m/s; a slower ball is no shot, unless it goes in
PASS_ANGLE = math.radians(20)  # between a pass and the line to its receiver
SET_PIECE_TIME = 10.0  # s after its first touch, in which a shot still comes of a set piece
CORNER_DISTANCE = 1.5  # m from a goal line; a free kick so near it, and to a touch line, is a corner or a goal kick
TOUCH_LINE_DISTANCE = 0.5  # m


class JudgedKick(NamedTuple):
    """Holds one kick, and what came of it."""

    time: float
    kind: Kind  # SHOT, PASS or CLEARANCE
    player: Player
    place: Vec  # in the vision frame
    speed: float
    outcome: str


def judge_kicks(period: Period, scorer: Color | None) -> Iterator[JudgedKick]:
    """Yields the kicks of a period. `scorer` is the team whose goal ended it, if one did."""
    kicks = [index for index, contact in enumerate(period.contacts) if contact.is_kick]
    for index in kicks:
        kick, later = period.contacts[index], period.contacts[index + 1 :]
        team = kick.player.color
        scores = team is scorer and index == kicks[-1] and all(each.player.color is not team for each in later)
        kind, outcome = (Kind.SHOT, "goal") if scores else _judge(period, kick, later[0] if later else None)
        place = kick.robot.position + polar(kick.robot.heading, DRIBBLER_REACH)
        yield JudgedKick(kick.end, kind, kick.player, place, math.hypot(*kick.ball.velocity, kick.ball.climb), outcome)


def _judge(period: Period, kick: BallContact, following: BallContact | None) -> tuple[Kind, str]:
    """Returns the kind and the outcome of a kick that did not score."""
    team = kick.player.color
    if following and following.player.color is team:
        return Kind.PASS, "kept" if following.player == kick.player else "arrived"
    if _is_shot(period, kick):
        if following:
            by_keeper = period.pitch.area(team.other).distance(following.robot.position) < ROBOT_RADIUS / 2
            return Kind.SHOT, "saved" if by_keeper else "blocked"
        if period.exit:
            return Kind.SHOT, "disallowed" if period.exit.scorer is team else "missed"
        return Kind.SHOT, "stopped"
    kind = Kind.PASS if _has_receiver(kick) else Kind.CLEARANCE
    return kind, "intercepted" if following else "out" if period.exit else "stopped"


def _has_receiver(kick: BallContact) -> bool:
    """Whether a team-mate stood in the direction of the kick."""
    mates = (robot for each, robot in kick.robots.items() if each.color is kick.player.color and each != kick.player)
    return any(angle_between(mate.position - kick.robot.position, kick.ball.velocity) < PASS_ANGLE for mate in mates)


def _is_shot(period: Period, kick: BallContact) -> bool:
    """Whether the ball flew fast at the other team's goal, or just past a post."""
    pitch, place, velocity = period.pitch, kick.robot.position, kick.ball.velocity
    to_go = pitch.end(kick.player.color.other) * pitch.field.length / 2 - place.x
    if velocity.length < SHOT_SPEED or to_go * velocity.x <= 0:
        return False
    return abs(place.y + velocity.y * to_go / velocity.x) < pitch.field.goal_width / 2 + NEAR_MISS


def set_piece_kind(period: Period, team: Color) -> str:
    """Returns kickoff, penalty, corner_kick, goal_kick or free_kick. The referee calls the last three alike."""
    field, spot = period.pitch.field, period.spot
    in_corner = field.length / 2 - abs(spot.x) < CORNER_DISTANCE and field.width / 2 - abs(spot.y) < TOUCH_LINE_DISTANCE
    if period.restart != "free_kick" or not in_corner:
        return period.restart
    return "goal_kick" if period.pitch.defender(spot) is team else "corner_kick"


def set_piece_outcome(period: Period, team: Color, kicks: list[JudgedKick]) -> str:
    """Returns the best that came of the team's set piece before the opponent touched the ball."""
    if not period.contacts or period.contacts[0].player.color is not team:
        return "not_taken"
    deadline = period.contacts[0].start + SET_PIECE_TIME
    lost_at = next((each.start for each in period.contacts if each.player.color is not team), math.inf)
    shots = [kick for kick in kicks if kick.kind is Kind.SHOT and kick.player.color is team]
    if outcomes := [shot.outcome for shot in shots if shot.time <= min(deadline, lost_at)]:
        return "goal" if "goal" in outcomes else "shot"
    if lost_at <= deadline:
        return "lost"
    return "kept" if period.end > deadline else "out" if period.exit else "stopped"
