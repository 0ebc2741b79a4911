"""Looking for a ball that the cameras have lost."""

from soccer_core.geometry import polar
from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.skills.skill import skill


@skill
def search(situation: View, robot: Robot) -> Intent:
    """Spirals out from where the ball was last, facing inward with the dribbler on.

    That moves our own shadow off it, stirs whoever else hides it, and shows the place to the robot's own camera.
    """
    spiral, centre, settings = (
        situation.state.skills[robot.id].spiral.get(situation),
        situation.ball.position,
        situation.settings.search,
    )
    offset = polar(spiral.point * settings.turn, settings.growth * (spiral.point % settings.points))
    place = situation.field.lines.grown(-settings.line_margin).nearest(centre + offset)
    distance, spiral.since = robot.position.distance(place), min(spiral.since, situation.time)
    if distance < settings.reached_distance or situation.time - spiral.since > settings.timeout + situation.arrival(
        robot, place
    ):
        spiral.point, spiral.since = spiral.point + 1, situation.time
    heading, speed = (centre - robot.position).angle, None if distance > settings.slow_distance else settings.speed
    return Intent(robot.id, place, heading=heading, max_speed=speed, dribble=1.0, plays_ball=True)
