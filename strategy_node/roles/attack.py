"""The roles of a team with the ball."""

from collections.abc import Sequence

from soccer_core import rules
from soccer_core.drawing import CYAN, ORANGE
from soccer_core.game import Phase
from soccer_core.geometry import Vec, angle_between
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.action import Action, Move, carried
from strategy_node.analysis.openings import Openings
from strategy_node.analysis.view import View
from strategy_node.roles.role import Role
from strategy_node.skills.defend import outside_our_area
from strategy_node.skills.dribble import dribble, holds_ball, let_go, shield
from strategy_node.skills.kick import circle_and_pass, kick_to
from strategy_node.skills.move import go_to
from strategy_node.skills.search import search
from strategy_node.skills.steal import steal


def carry_out(view: View, robot: Robot, action: Action) -> Intent:
    if view.ball_is_lost:
        return search(view, robot)._replace(role="search")
    view.canvas.line("action", (view.focus, action.spot or action.aim.target), CYAN if action.intended else ORANGE)
    holds = holds_ball(view, robot)
    if view.game.phase is not Phase.RUNNING:
        intent = circle_and_pass(view, robot, action.aim)
    elif carried(view, robot) > 0.85 * rules.DRIBBLE_DISTANCE:
        intent = let_go(robot)
    elif view.foe_carrier and not holds:
        return steal(view, robot, view.foe_carrier)._replace(role="steal")
    elif holds and action.spot:
        intent = dribble(view, robot, action.spot, (action.aim.target - view.ball.position).angle)
    elif holds and action.move is Move.SCREEN:
        intent = shield(view, robot)
    else:
        intent = kick_to(view, robot, action.aim)
    return intent._replace(role=action.move.value, priority=2)


class Striker(Role):
    """The robot on the ball, which does what the action layer chooses."""

    def slots(self, view: View) -> Sequence[Role]:
        return (self,) if view.chaser else ()

    def robot(self, view: View) -> Robot | None:
        return view.chaser

    def act(self, view: View, robot: Robot) -> Intent:
        assert view.action  # there is one whenever there is a chaser
        if view.field.their_area.contains(view.focus) and not (view.ball_is_lost or holds_ball(view, robot)):
            waiting = view.field.their_goal.toward(view.focus, view.field.defense_width)
            return go_to(view, robot, waiting)
        return carry_out(view, robot, view.action)


class Receiver(Role):
    """Runs to where the striker means to pass. Once the ball is on its way, the receiver is the striker."""

    def slots(self, view: View) -> Sequence[Role]:
        return (self,) if view.action and view.action.intended else ()

    def robot(self, view: View) -> Robot | None:
        return view.friend(view.action.intended.receiver) if view.action and view.action.intended else None

    def place(self, view: View) -> Vec:
        return view.action.intended.target if view.action and view.action.intended else view.focus

    def act(self, view: View, robot: Robot) -> Intent:
        place = self.place(view)
        to_ball, to_goal = view.focus - place, view.field.their_goal - place
        facing = to_goal if angle_between(to_ball, to_goal) < 1.1 else to_ball
        return Intent(robot.id, place, heading=facing.angle, avoid_ball=0.1, priority=1)


class Forward(Role):
    """Finds space for a pass. Rank 0 takes the best opening, rank 1 the next."""

    def __init__(self, rank: int = 0) -> None:
        self.tag = self._rank = rank

    def place(self, view: View) -> Vec:
        openings = view.memory.keep(Openings)
        places = [openings.place(view, view.focus, rank) for rank in range(self._rank + 1)]
        if view.game.phase is Phase.RUNNING and view.we_attack and view.action and view.action.intended:
            # The receiver has the opening by the pass's target, so the forwards move down the list.
            gap = min(place.distance(view.action.intended.target) for place in places)
            if view.memory.latch("opening taken", self._rank, on=gap < 0.9, off=gap > 1.3):
                return openings.place(view, view.focus, self._rank + 1)
        return places[-1]


class Supporter(Role):
    """Stays behind the striker, to take a pass back or the ball that it loses."""

    def place(self, view: View) -> Vec:
        ball, field = view.focus, view.field
        inward = 1 if view.memory.latch("support side", on=ball.y < -0.4, off=ball.y > 0.4) else -1
        place = ball.toward(field.our_goal, field.length / 5) + Vec(0.0, 0.5 * inward)
        return outside_our_area(view, field.lines.grown(-0.3).nearest(place))
