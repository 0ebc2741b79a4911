"""The roles of a team with the ball. `Role` says what `slots`, `robot`, `place`, `act` and `tag` are for."""

import math
from collections import defaultdict
from collections.abc import Sequence

from soccer_core import rules
from soccer_core.drawing import CYAN, ORANGE
from soccer_core.game import Phase
from soccer_core.geometry import Vec, angle_between
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.action import Action, Move
from strategy_node.analysis.openings import Openings
from strategy_node.analysis.passes import Pass
from strategy_node.analysis.view import View
from strategy_node.roles.role import BALL_PRIORITY, RECEIVER_PRIORITY, KickingRole, Role
from strategy_node.skills.defend import outside_our_area
from strategy_node.skills.dribble import dribble, holds_ball, let_go, shield
from strategy_node.skills.kick import circle_and_pass, kick_to
from strategy_node.skills.move import go_to, stoppage_distance
from strategy_node.skills.obstructed import is_obstructed
from strategy_node.skills.search import search
from strategy_node.skills.steal import steal
from strategy_node.state import Hysteresis


class AttackState:
    """What the attackers remember."""

    def __init__(self) -> None:
        self.opening_is_taken: defaultdict[int, Hysteresis] = defaultdict(Hysteresis)  # by a forward's rank
        self.support_on_the_left = Hysteresis()
        self.ball_is_out, self.left_field_at = False, -math.inf


def carry_out(view: View, robot: Robot, action: Action) -> Intent:
    """Returns the intent of whichever skill brings the robot nearer to doing `action` with the ball."""
    if view.ball_is_lost:
        return search(view, robot)._replace(role="search")
    view.canvas.line("action", (view.focus, action.spot or action.aim.target), CYAN if action.intended else ORANGE)
    holds = holds_ball(view, robot)
    if view.game.phase is not Phase.RUNNING:
        intent = circle_and_pass(view, robot, action.aim)
    elif view.carried.get(robot.id, 0.0) > view.settings.dribble.release_carry * rules.DRIBBLE_DISTANCE:
        intent = let_go(view, robot)
    elif view.foe_carrier and not holds:
        return steal(view, robot, view.foe_carrier)._replace(role="steal")
    elif holds and action.spot and not is_obstructed(view, robot):
        intent = dribble(view, robot, action.spot, (action.aim.target - view.ball.position).angle)
    elif holds and action.move is Move.SCREEN:
        intent = shield(view, robot)
    else:
        intent = kick_to(view, robot, action.aim)
    return intent._replace(role=action.move.value, priority=BALL_PRIORITY)


def _intended_pass(view: View) -> Pass | None:
    return view.action.intended if view.action else None


def _awaits_whistle(view: View) -> bool:
    """Whether the ball has just left the field, even if a wall has sent it back.

    A robot that followed it would be in the way of their placement, and could be shut in between ball and wall.
    """
    if view.game.phase is not Phase.RUNNING:
        return False
    ball, settings, state = view.ball, view.settings.chase, view.memory.keep(AttackState)
    is_out = view.field.lines.distance(ball.position) > settings.out_margin
    is_seen_out = is_out and not ball.unseen and not ball.height  # a guess or a chip's image may lie beyond the line
    if is_seen_out and not state.ball_is_out:
        state.left_field_at = view.time
    state.ball_is_out = is_seen_out or (is_out and state.ball_is_out)
    return view.time - state.left_field_at < settings.whistle_time


class Striker(Role):
    """The chaser: it wins the ball, and does with it what the action layer chooses."""

    def slots(self, view: View) -> Sequence[Role]:
        return (self,) if view.chaser else ()

    def robot(self, view: View) -> Robot | None:
        return view.chaser

    def act(self, view: View, robot: Robot) -> Intent:
        action = view.commit_action()
        if _awaits_whistle(view):
            return go_to(view, robot, view.field.lines.grown(-stoppage_distance(view)).nearest(view.ball.position))
        if view.field.their_area.contains(view.focus) and not (view.ball_is_lost or holds_ball(view, robot)):
            waiting = view.field.their_goal.toward(view.focus, view.field.defense_width)
            return go_to(view, robot, waiting)
        return carry_out(view, robot, action)


class Receiver(Role):
    """Runs to where the striker means to pass. Once the ball is on its way, the receiver is the striker."""

    def slots(self, view: View) -> Sequence[Role]:
        return (self,) if _intended_pass(view) else ()

    def robot(self, view: View) -> Robot | None:
        return view.friend(intended.receiver) if (intended := _intended_pass(view)) else None

    def place(self, view: View) -> Vec:
        return intended.target if (intended := _intended_pass(view)) else view.focus

    def act(self, view: View, robot: Robot) -> Intent:
        place, gap = self.place(view), view.settings.line_up.ball_gap
        to_ball, to_goal = view.focus - place, view.field.their_goal - place
        facing = to_goal if angle_between(to_ball, to_goal) < view.settings.pass_.face_goal_angle else to_ball
        return Intent(robot.id, place, heading=facing.angle, avoid_ball=gap, priority=RECEIVER_PRIORITY)


class Forward(KickingRole):
    """Finds space for a pass. Rank 0 takes the best opening, rank 1 the next."""

    def __init__(self, rank: int = 0) -> None:
        self.tag = self._rank = rank

    def place(self, view: View) -> Vec:
        openings = view.memory.keep(Openings)
        place = openings.place(view, view.focus, self._rank)
        if view.game.phase is Phase.RUNNING and view.we_attack and (intended := _intended_pass(view)):
            # The receiver has the opening by the pass's target, so the forwards move down the list.
            settings = view.settings.opening
            gap = min(map(intended.target.distance, openings.places[: self._rank + 1]))
            near, far = gap < settings.taken_distance, gap > settings.taken_distance + settings.taken_hysteresis
            if view.memory.keep(AttackState).opening_is_taken[self._rank].update(view, on=near, off=far):
                return openings.place(view, view.focus, self._rank + 1)
        return place


class Supporter(Role):
    """Stays behind the striker, to take a pass back or the ball that it loses."""

    def place(self, view: View) -> Vec:
        ball, field, settings = view.focus, view.field, view.settings.opening
        on_the_left = view.memory.keep(AttackState).support_on_the_left
        left = on_the_left.update(
            view, on=ball.y < -settings.support_hysteresis, off=ball.y > settings.support_hysteresis
        )
        behind = ball.toward(field.our_goal, field.length * settings.support_distance)
        place = behind + Vec(0.0, settings.support_offset if left else -settings.support_offset)
        return outside_our_area(view, field.lines.grown(-settings.support_line_margin).nearest(place))
