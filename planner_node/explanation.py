"""Puts a robot's plan into points and words, for people to inspect."""

from planner_node.driver import Driver
from planner_node.surroundings import NOTHING
from planner_node.traffic import BALL, FIRST_FOE
from planner_node.zones import Rule
from soccer_core.geometry import Vec
from soccer_core.reasons import RobotPlan

SPACING = 0.1  # m, at least, between the points of a route
STRIDE = 3  # samples of a trajectory, at least, between those points

RULES = {
    Rule.WALL: "the wall",
    Rule.REGION: "the edge of our region",
    Rule.GOAL: "the frame of the goal",
    Rule.OUR_AREA: "our defense area",
    Rule.THEIR_AREA: "their defense area",
    Rule.THEIR_HALF: "their half, before the kick-off",
    Rule.CENTER_CIRCLE: "the centre circle, before the kick-off",
    Rule.GOAL_LINE: "the goal line, until the penalty is taken",
    Rule.NO_TOUCH: "the ball, which it may not touch",
    Rule.BALL_DISTANCE: "the 0.5 m from the ball",
    Rule.PLACEMENT_LANE: "the lane of the ball placement",
    Rule.PENALTY_DISTANCE: "the 1 m behind the ball at a penalty",
}


def plan_of(id: int, driver: Driver, speed_rule: str) -> RobotPlan:
    """Returns the way that a robot is to go, and what holds it back: an obstacle, or else the `speed_rule`."""
    samples, count, obstacle = driver.samples, driver.sample_count.item(), driver.obstacle.item()
    first, *middle = samples[: count - 1 : STRIDE].tolist()
    kept, last = first, samples.item(count - 1)
    route = [Vec(first.real, first.imag)]
    for point in middle:
        if abs(point - kept) >= SPACING and abs(point - last) >= SPACING:
            kept = point
            route.append(Vec(point.real, point.imag))
    return RobotPlan(id, (*route, Vec(last.real, last.imag)), speed_rule if obstacle == NOTHING else _name(obstacle))


def _name(obstacle: int) -> str:
    """Returns the words for a row of the traffic or for a zone's rule."""
    if obstacle < FIRST_FOE:
        return f"team-mate {obstacle}"
    if obstacle < BALL:
        return f"opponent {obstacle - FIRST_FOE}"
    return "the ball" if obstacle == BALL else RULES[Rule(obstacle)]
