"""Sets up a practice for a test of motion, and reads its result."""

from collections.abc import Mapping
from typing import Any

from rigs.planner.practice import RUNNING, Practice
from simulator_node.settings import SimulatorSettings, Vision
from soccer_core.field import ROBOT_RADIUS
from soccer_core.game import Phase
from soccer_core.geometry import Rect, Vec
from soccer_core.league import Color

Point = tuple[float, float]


def drill(
    blue: Mapping[int, Point],
    yellow: Mapping[int, Point] | None = None,
    ball: Point | None = None,
    phase: Phase = Phase.RUNNING,
    **game: Any,
) -> Practice:
    """Returns a practice on `realistic`, but with no camera offset, which would move the targets themselves."""
    practice = Practice(SimulatorSettings(vision=Vision(offset=0.0)))
    for color, places in ((Color.BLUE, blue), (Color.YELLOW, yellow or {})):
        practice.place(color, {id: Vec(*place) for id, place in places.items()})
    if ball:
        practice.simulator.place_ball(Vec(*ball))
    practice.blue.game = RUNNING._replace(phase=Phase.HALT)
    practice.run(0.3)
    practice.blue.game = RUNNING._replace(phase=phase, **game)
    practice.trails.clear()
    return practice


def places(practice: Practice, id: int = 0) -> list[Vec]:
    """Returns every place where a blue robot has been."""
    return [Vec(x, y) for x, y in practice.trail(id=id)[:, :2].tolist()]


def gap(practice: Practice, area: Rect, id: int = 0) -> float:
    """Returns the least distance that there has been between a blue robot's hull and an area."""
    return min(map(area.distance, places(practice, id))) - ROBOT_RADIUS


def is_at(practice: Practice, place: Point, id: int = 0, within: float = 0.01) -> bool:
    """Returns whether a blue robot is at a place now."""
    return practice.robot(id).position.distance(Vec(*place)) < within
