"""Role switching by the estimated time of arrival at the ball (UPennalizers 5.3)."""

from collections.abc import Mapping
from enum import Enum

from humanoid_node.motion.poses import to_inner
from humanoid_node.settings import BehaviorSettings
from soccer_core.field import Field
from soccer_core.geometry import Pose, Vec


class HumanoidRole(str, Enum):
    """Names the roles, in the order in which a growing team fills them."""

    ATTACKER = "attacker"
    DEFENDER = "defender"
    SUPPORTER = "supporter"
    GOALIE = "goalie"


def arrival_time(pose: Pose, ball: Vec, is_fallen: bool, sees_ball: bool, settings: BehaviorSettings) -> float:
    """Returns the time to turn toward the ball and walk there, plus the penalties for lying and for not seeing it."""
    way = to_inner(pose, ball)
    penalties = is_fallen * settings.fallen_penalty + (not sees_ball) * settings.unseen_penalty
    return way.length / settings.speed + abs(way.angle) / settings.spin + penalties


def share_roles(
    times: Mapping[int, float], poses: Mapping[int, Pose], before: Mapping[int, HumanoidRole], bonus: float
) -> dict[int, HumanoidRole]:
    """Returns each robot's role, from its arrival time and its pose. In a team of four, the highest id keeps goal.

    The quickest attacks. Of the rest, the one nearest our goal defends; they keep their roles while the attacker does.
    """
    goalie = {max(times): HumanoidRole.GOALIE} if len(times) >= len(HumanoidRole) else {}
    players = times.keys() - goalie.keys()
    attacker = min(players, key=lambda id: (times[id] - bonus * (before.get(id) is HumanoidRole.ATTACKER), id))
    if before.keys() == times.keys() and before[attacker] is HumanoidRole.ATTACKER:
        return dict(before)
    others = sorted(players - {attacker}, key=lambda id: poses[id].x)
    roles = {id: HumanoidRole.SUPPORTER if index else HumanoidRole.DEFENDER for index, id in enumerate(others)}
    return {attacker: HumanoidRole.ATTACKER} | roles | goalie


def place_of(role: HumanoidRole, ball: Vec, field: Field, settings: BehaviorSettings) -> Vec | None:
    """Returns where a role stands, or None for the attacker, which goes for the ball."""
    match role:
        case HumanoidRole.DEFENDER:
            return field.our_goal + (ball - field.our_goal) * settings.defender_share
        case HumanoidRole.SUPPORTER:
            return field.lines.nearest(Vec(ball.x - settings.supporter_distance, -ball.y / 2))
        case HumanoidRole.GOALIE:
            return field.our_goal.toward(ball, settings.keeper_distance)
    return None
