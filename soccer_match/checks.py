"""What a test may ask of a `Scene`. Any function of the scene will do as well. "We" are blue."""

import math

from simulator_node.autoref.events import OFFENCES, Kind
from soccer_core.league import Color
from soccer_match.scene import Check, Point, Scene


def goal(scene: Scene) -> bool:
    """Whether we have scored."""
    return scene.referee.score[Color.BLUE] > 0


def no_goal(scene: Scene) -> bool:
    """Whether neither team has scored."""
    return not any(scene.referee.score.values())


def no_goal_against(scene: Scene) -> bool:
    """Whether the opponent has not scored."""
    return not scene.referee.score[Color.YELLOW]


def no_foul(scene: Scene) -> bool:
    """Whether we have committed no foul, no double touch, and nothing that costs a penalty."""
    return not any(event.team is Color.BLUE and event.kind in OFFENCES for event in scene.events)


def happens(kind: Kind, team: Color | None = Color.BLUE) -> Check:
    """Returns a check that the event has been noted for that team. None stands for either team, or neither."""
    return _named(
        f"happens({kind.value})",
        lambda scene: any(event.kind is kind and team in (None, event.team) for event in scene.events),
    )


def touches_ball(id: int, color: Color = Color.BLUE) -> Check:
    """Returns a check that the robot has touched the ball, now or earlier."""
    return _named(f"touches_ball({id})", lambda scene: (color, id) in scene.touched)


def has_ball(id: int, color: Color = Color.BLUE) -> Check:
    """Returns a check that the ball is at the robot's dribbler just now."""
    return _named(f"has_ball({id})", lambda scene: scene.robot(id, color).has_ball)


def ball_near(place: Point, within: float = 0.15) -> Check:
    """Returns a check that the ball is within that distance of the place."""
    return _named(f"ball_near({place})", lambda scene: math.dist(scene.ball.position, place) <= within)


def robot_near(id: int, place: Point, within: float = 0.05) -> Check:
    """Returns a check that our robot is within that distance of the place."""
    return _named(f"robot_near({id}, {place})", lambda scene: math.dist(scene.robot(id).position, place) <= within)


def never(check: Check) -> Check:
    """Returns the opposite of a check, for use in `always`."""
    return _named(f"never({check.__name__})", lambda scene: not check(scene))


def _named(name: str, check: Check) -> Check:
    check.__name__ = name
    return check
