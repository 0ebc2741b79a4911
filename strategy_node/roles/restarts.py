"""Roles for stoppages, placement and penalties."""

from collections.abc import Sequence

from soccer_core import rules
from soccer_core.field import ROBOT_RADIUS
from soccer_core.flight import kick_speed
from soccer_core.game import Phase
from soccer_core.geometry import Vec
from soccer_core.orders import Intent, Kick
from soccer_core.world import Robot
from strategy_node.analysis.action import Aim, shoot
from strategy_node.analysis.meeting import SLOW_BALL
from strategy_node.analysis.shots import best_shot
from strategy_node.analysis.situation import CONTACT
from strategy_node.analysis.view import View
from strategy_node.roles.role import Role
from strategy_node.skills.dynamic_kick import run_with_ball
from strategy_node.skills.kick import kick_to
from strategy_node.skills.place_ball import free_spot, place_ball, press_on
from strategy_node.skills.search import search

PASS_BEYOND = 3.0  # a shorter placement is quicker alone
SHOT_GAP = 1.0  # from their area, for a penalty's shot: room to run with the ball, and to brake
PUSH, PUSH_AGAIN = 1.0, 0.5  # m/s: a penalty's pushes, and how slow the ball gets before the next
GIVE_UP_PASSING = 12.0  # s: leaves time to carry the ball there
PLACEMENT_PASS_SPEED = 1.8  # on arrival


class StandBy(Role):
    """Waits behind the ball for our restart, as near as the rules allow."""

    def place(self, view: View) -> Vec:
        preparing = view.game.phase in (Phase.PREPARE_OUR_KICKOFF, Phase.PREPARE_OUR_PENALTY)
        distance = 0.25 if preparing else rules.BALL_DISTANCE + ROBOT_RADIUS + 0.1
        return view.focus.toward(view.field.their_goal, -distance)

    def act(self, view: View, robot: Robot) -> Intent:
        return super().act(view, robot)._replace(plays_ball=True, avoid_ball=0.08, priority=2)


class Placer(Role):
    """Places the ball: alone, or by a pass to a second robot when it has far to go."""

    def slots(self, view: View) -> Sequence[Role]:
        if view.game.placement is None:
            return ()
        return (_PlacementPasser(), self) if _awaits_pass(view) else (self,)

    def place(self, view: View) -> Vec:
        return view.focus if _by_pass(view) else view.flight.end

    def act(self, view: View, robot: Robot) -> Intent:
        target, ball = view.focus, view.ball.position
        if view.ball_is_lost:
            intent = search(view, robot)
        elif _awaits_pass(view):
            intent = Intent(robot.id, target.toward(ball, -CONTACT), heading=(ball - target).angle, plays_ball=True)
        else:
            intent = press_on(view, robot) or place_ball(view, robot, target)
        return intent._replace(priority=2)


def _by_pass(view: View) -> bool:
    distance = view.ball.position.distance(view.focus)
    far = view.memory.latch("far placement", on=distance > PASS_BEYOND, off=distance < 1.0)
    return far and len(view.players) > 1 and view.phase_time < GIVE_UP_PASSING


def _awaits_pass(view: View) -> bool:
    toward_target = view.flight.direction.dot((view.focus - view.ball.position).unit) > 0.9
    return _by_pass(view) and not (view.ball_speed > SLOW_BALL and toward_target and not view.carrier)


class _PlacementPasser(Role):
    def act(self, view: View, robot: Robot) -> Intent:
        target, ball = view.focus, view.ball.position
        if pressing := press_on(view, robot):
            return pressing._replace(priority=2)
        cramped = free_spot(view, ball).distance(ball)
        if view.memory.latch("at wall", on=cramped > 0.02, off=cramped == 0):
            return place_ball(view, robot, target)._replace(priority=2)
        waiting = any(other.position.distance(target) < 0.3 for other in view.players)
        speed = kick_speed(ball.distance(target), PLACEMENT_PASS_SPEED, view.world.ball_model)
        return kick_to(view, robot, Aim(target, Kick(speed), 0.03, waiting))._replace(priority=2)


class PenaltyTaker(Role):
    """Runs at the goal with short pushes, since the dribbling limit holds, and shoots from close by."""

    def act(self, view: View, robot: Robot) -> Intent:
        ball, field = view.ball.position, view.field
        shot = best_shot(view, ball, view.memory.first(best_shot(view, ball).target.y, "penalty corner"))
        to_area, keeper_gap = field.their_area.distance(ball), view.room(ball)
        late = view.phase_time > rules.PENALTY_TIME - 3
        if view.memory.latch(
            "penalty shot", on=shot.chance > 0.85 or to_area < SHOT_GAP + 0.1 or keeper_gap < 1.3 or late, off=False
        ):
            return kick_to(view, robot, shoot(shot).aim)._replace(role="shoot")
        heading = (field.their_goal - ball).angle
        far_enough = field.their_area.distance(view.flight.end) < SHOT_GAP
        if far_enough or view.memory.latch(
            "rolling on", on=view.ball_speed > 2 * PUSH_AGAIN, off=view.ball_speed < PUSH_AGAIN
        ):
            return run_with_ball(view, robot, heading, step_in=False)
        speed = min(PUSH, kick_speed(to_area - SHOT_GAP / 2, 0.0, view.world.ball_model) - robot.velocity.length)
        return kick_to(view, robot, Aim(field.their_goal, Kick(max(0.2, speed)), 0.15))._replace(dribble=0.0)
