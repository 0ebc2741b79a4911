"""ZJUNlict's marking (2019, 5.4), with no limit on the marker's distance from its opponent."""

from soccer_core.flight import Flight, kicked
from soccer_core.geometry import Vec
from soccer_core.orders import Kick
from soccer_core.rules import TOP_KICK_SPEED
from soccer_core.world import Robot
from strategy_node.analysis.interception import first_point
from strategy_node.analysis.view import View


def place_in_circle(view: View, foe: Robot) -> Vec:
    """Returns the paper's M, which lies toward our goal from O, and nearly as far from O as the opponent is.

    O is where the opponent, starting from rest, would intercept the fastest pass. Whoever is nearer gets there first.
    """
    model = view.world.ball_model
    ball = kicked(view.danger, (foe.position - view.danger).unit, Kick(TOP_KICK_SPEED), model)
    center = first_point(view, Flight(ball, model), foe)
    return center.toward(view.field.our_goal, view.settings.defense.mark_goal_side * center.distance(foe.position))
