"""The roles that guard our goal. `Role` says what `slots`, `robot`, `place`, `act` and `tag` are for."""

from collections.abc import Sequence

from soccer_core import rules
from soccer_core.game import Phase
from soccer_core.geometry import Vec, angle_between
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.roles.attack import carry_out
from strategy_node.roles.role import KEEPER_PRIORITY, Role
from strategy_node.skills.defend import blocking_place, marking_place, stand_guard, wall_place
from strategy_node.skills.keep_goal import keep_goal, rush_out, stay_on_line
from strategy_node.skills.move import go_to, stoppage_distance
from strategy_node.skills.steal import tackle

OUR_RESTARTS = (
    Phase.PREPARE_OUR_KICKOFF,
    Phase.OUR_KICKOFF,
    Phase.OUR_FREE_KICK,
    Phase.PREPARE_OUR_PENALTY,
    Phase.OUR_PENALTY,
    Phase.OUR_PLACEMENT,
)
PENALTY_TAKEN = 2 * rules.IN_PLAY_DISTANCE  # m that the ball must move: twice the rule's, to allow for vision's error


class Keeper(Role):
    """Keeps goal. It is always the robot that the referee names, and nobody may take its place."""

    def slots(self, view: View) -> Sequence[Role]:
        alone_for_our_kick = not view.players and view.game.phase in OUR_RESTARTS
        return (self,) if self.robot(view) and not alone_for_our_kick else ()

    def robot(self, view: View) -> Robot | None:
        return view.friend(view.game.us.keeper)

    def act(self, view: View, robot: Robot) -> Intent:
        phase = view.game.phase
        if phase is Phase.THEIR_PENALTY:
            taken = view.ball.position.distance(view.phase_ball) > PENALTY_TAKEN
            intent = rush_out(view, robot) if taken else stay_on_line(view, robot)
        elif phase is Phase.PREPARE_THEIR_PENALTY:
            intent = stay_on_line(view, robot)
        elif phase is Phase.RUNNING and view.chaser is robot and not view.ball_is_lost:
            intent = carry_out(view, robot, view.commit_action())
        else:
            intent = keep_goal(view, robot)
        return intent._replace(priority=KEEPER_PRIORITY)


class Tackler(Role):
    """Comes at the opponent with the ball from the side opposite our striker, so that it cannot turn away from both."""

    def __init__(self, foe: Robot) -> None:
        self._foe = foe

    def place(self, view: View) -> Vec:
        striker = view.chaser.position if view.chaser else view.field.our_goal
        return self._foe.position.toward(striker, -view.settings.steal.guard_distance)

    def act(self, view: View, robot: Robot) -> Intent:
        foe, settings = self._foe, view.settings.steal
        off_front = angle_between(view.ball.position - foe.position, robot.position - foe.position)
        if off_front < settings.tackle_angle and not view.carrier:
            return tackle(view, robot, foe, (view.ball.position - robot.position).angle)
        return go_to(view, robot, self.place(view))


class _Guard(Role):
    """A defender, which leaves its place to block a shot that passes close by."""

    def act(self, view: View, robot: Robot) -> Intent:
        return stand_guard(view, robot, self.place(view))


class Wall(_Guard):
    """`size` robots on the edge of our area, between the ball and the goal."""

    def __init__(self, size: int = 2) -> None:
        self._size, self._index = size, 0

    def slots(self, view: View) -> Sequence[Role]:
        members = [Wall(self._size) for _ in range(self._size)]
        for index, member in enumerate(members):
            member._index = index
        return members

    def place(self, view: View) -> Vec:
        return wall_place(view, self._index, self._size)


class Mark(_Guard):
    """Stands where it beats one opponent to a pass, and is in the way of its shot."""

    def __init__(self, foe: Robot) -> None:
        self._foe, self.tag = foe, foe.id

    def place(self, view: View) -> Vec:
        return marking_place(view, self._foe)


class Block(_Guard):
    """Stands between the ball and our goal, by default as near the ball as a restart allows."""

    def __init__(self, distance: float | None = None) -> None:
        self._distance = distance

    def place(self, view: View) -> Vec:
        return blocking_place(view, stoppage_distance(view) if self._distance is None else self._distance)
