"""Tells from the field what a NORMAL_START began, for when we missed the command before it."""

from collections.abc import Sequence

from soccer_core import rules
from soccer_core.game import Phase
from soccer_core.world import Ball, Robot, World

_ON_SPOT = rules.PLACEMENT_TOLERANCE
_AT_REST = 0.3  # m/s
_WELL_BEHIND = 0.7 * rules.PENALTY_DISTANCE  # a robot less far behind the ball takes part in the penalty


def guess_start(world: World, ball: Ball, shootout: bool) -> Phase:
    """Returns the phase that the positions of the ball and the robots suggest.

    When in doubt the kick is theirs, since waiting for it breaks no rule.
    """
    if not shootout and ball.position.length < _ON_SPOT and ball.velocity.length < _AT_REST:
        radius = world.field.circle_radius
        we_stand_by = any(robot.position.length < radius for robot in world.friends)
        they_stand_by = any(robot.position.length < radius for robot in world.foes)
        return Phase.OUR_KICKOFF if we_stand_by and not they_stand_by else Phase.THEIR_KICKOFF
    if _is_penalty(ball, world.friends, world.foes, toward=1.0):
        return Phase.OUR_PENALTY
    if shootout or _is_penalty(ball, world.foes, world.friends, toward=-1.0):
        return Phase.THEIR_PENALTY
    return Phase.RUNNING


def _is_penalty(ball: Ball, attackers: Sequence[Robot], defenders: Sequence[Robot], toward: float) -> bool:
    """Whether all stand well behind the ball, but for one attacker and for a keeper well ahead of it."""

    def leads(robots: Sequence[Robot]) -> list[float]:
        return [lead for robot in robots if (lead := (robot.position.x - ball.position.x) * toward) > -_WELL_BEHIND]

    keepers = leads(defenders)
    return len(leads(attackers)) <= 1 and len(keepers) == 1 and keepers[0] > rules.PENALTY_DISTANCE
