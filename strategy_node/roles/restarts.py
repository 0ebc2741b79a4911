"""Roles for stoppages, placement and penalties."""

from collections.abc import Sequence

from soccer_core import rules
from soccer_core.flight import kick_speed
from soccer_core.game import Phase
from soccer_core.geometry import Vec
from soccer_core.health import RobotHealth
from soccer_core.orders import Intent, Kick
from soccer_core.world import Robot
from strategy_node.analysis.action import Aim, shoot
from strategy_node.analysis.shots import best_shot
from strategy_node.analysis.view import View
from strategy_node.roles.role import BALL_PRIORITY, KickingRole, Role
from strategy_node.skills.dynamic_kick import run_with_ball
from strategy_node.skills.kick import kick_to
from strategy_node.skills.move import stoppage_distance
from strategy_node.skills.obstructed import free_spot
from strategy_node.skills.place_ball import place_ball
from strategy_node.skills.search import search
from strategy_node.state import FirstValue, Hysteresis


class RestartState:
    """What the placer and the penalty taker remember."""

    def __init__(self) -> None:
        self.placement_is_long = Hysteresis()
        self.ball_is_obstructed = Hysteresis()  # by a wall or an opponent, so that it cannot be passed
        self.penalty_aim_y: FirstValue[float] = FirstValue()
        self.penalty_shot_is_due = Hysteresis()
        self.push_is_rolling = Hysteresis()


class StandBy(KickingRole):
    """Waits behind the ball for our restart, as near as the rules allow."""

    def place(self, view: View) -> Vec:
        preparing = view.game.phase in (Phase.PREPARE_OUR_KICKOFF, Phase.PREPARE_OUR_PENALTY)
        distance = view.settings.line_up.taker_distance if preparing else stoppage_distance(view)
        return view.focus.toward(view.field.their_goal, -distance)

    def act(self, view: View, robot: Robot) -> Intent:
        gap = view.settings.line_up.taker_ball_gap
        return super().act(view, robot)._replace(plays_ball=True, avoid_ball=gap, priority=BALL_PRIORITY)


class Placer(Role):
    """Places the ball: alone, or by receiving a pass from a second robot when it has far to go."""

    def slots(self, view: View) -> Sequence[Role]:
        if view.game.placement is None:
            return ()
        return (_PlacementPasser(), self) if _awaits_pass(view) else (self,)

    def suits(self, health: RobotHealth) -> bool:
        return health.dribbles

    def place(self, view: View) -> Vec:
        return view.focus if _by_pass(view) else view.flight.end

    def act(self, view: View, robot: Robot) -> Intent:
        target, ball = view.focus, view.ball.position
        if view.ball_is_lost:
            intent = search(view, robot)
        elif _awaits_pass(view):
            intent = Intent(
                robot.id, target.toward(ball, -view.contact), heading=(ball - target).angle, plays_ball=True
            )
        else:
            intent = place_ball(view, robot, target)
        return intent._replace(priority=BALL_PRIORITY)


def _by_pass(view: View) -> bool:
    """Whether this placement is long enough for a pass, and there are robots and time for one."""
    distance, settings = view.ball.position.distance(view.focus), view.settings.placement
    far, near = distance > settings.pass_distance, distance < settings.pass_distance - settings.pass_hysteresis
    is_long = view.memory.keep(RestartState).placement_is_long.update(view, on=far, off=near)
    can_pass = len(view.players) > 1 and any(view.health(robot).kicks for robot in view.players)
    return is_long and can_pass and view.phase_time < settings.pass_timeout


def _awaits_pass(view: View) -> bool:
    """Whether the placement's pass has yet to be kicked."""
    alignment = view.flight.direction.dot((view.focus - view.ball.position).unit)
    rolling = view.ball_speed > view.settings.chase.slow_ball and alignment > view.settings.placement.pass_alignment
    return _by_pass(view) and not (rolling and not view.carrier)


class _PlacementPasser(KickingRole):
    """Pulls the ball clear, and passes it to the placer once that one waits at the target."""

    def act(self, view: View, robot: Robot) -> Intent:
        target, ball, settings = view.focus, view.ball.position, view.settings.placement
        to_free, obstructed = free_spot(view, ball).distance(ball), view.memory.keep(RestartState).ball_is_obstructed
        if obstructed.update(view, on=to_free > settings.obstructed_distance, off=to_free == 0):
            return place_ball(view, robot, target)._replace(priority=BALL_PRIORITY)
        waiting = any(other.position.distance(target) < settings.receiver_distance for other in view.players)
        speed = kick_speed(ball.distance(target), settings.pass_arrival_speed, view.world.ball_model)
        aim = Aim(target, Kick(speed), settings.pass_tolerance, waiting)
        return kick_to(view, robot, aim)._replace(priority=BALL_PRIORITY)


class PenaltyTaker(KickingRole):
    """Runs at the goal with short pushes, since the dribbling limit holds, and shoots from close by."""

    def act(self, view: View, robot: Robot) -> Intent:
        ball, field, settings = view.ball.position, view.field, view.settings.penalty
        state, to_area = view.memory.keep(RestartState), field.their_area.distance(ball)
        shot = best_shot(view, ball, state.penalty_aim_y.get(view, best_shot(view, ball).target.y))
        near = to_area < settings.shot_gap + settings.shot_margin or view.room(ball) < settings.keeper_distance
        late = view.phase_time > rules.PENALTY_TIME - settings.time_reserve
        if state.penalty_shot_is_due.update(view, on=shot.chance > settings.shot_chance or near or late, off=False):
            return kick_to(view, robot, shoot(shot).aim)._replace(role="shoot")

        slow = settings.push_again_speed
        if field.their_area.distance(view.flight.end) < settings.shot_gap or state.push_is_rolling.update(
            view, on=view.ball_speed > slow + settings.push_hysteresis, off=view.ball_speed < slow
        ):
            return run_with_ball(view, robot, (field.their_goal - ball).angle, step_in=False)
        speed = kick_speed(to_area - settings.shot_gap / 2, 0.0, view.world.ball_model) - robot.velocity.length
        push = Kick(max(settings.min_push_speed, min(settings.push_speed, speed)))
        return kick_to(view, robot, Aim(field.their_goal, push, settings.push_tolerance))._replace(dribble=0.0)
