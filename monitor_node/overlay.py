"""The layers that the monitor draws itself, from the world and the intents."""

from soccer_core.drawing import CYAN, ORANGE, WHITE, Canvas
from soccer_core.flight import Flight
from soccer_core.orders import Intents
from soccer_core.world import BallState, World

LOOK_AHEAD = 0.3  # a velocity is drawn as the way covered in this many seconds
LEAST_PATH = 0.1  # a shorter one is noise


def draw(canvas: Canvas, world: World, intents: Intents) -> None:
    if canvas.wants("ball path"):
        _draw_ball_path(canvas, world)
    if canvas.wants("velocities"):
        for robot in (*world.friends, *world.foes):
            canvas.line("velocities", [robot.position, robot.position + robot.velocity * LOOK_AHEAD], WHITE)
    if canvas.wants("targets"):
        for intent in intents.robots:
            if intent.target is not None:
                canvas.circle("targets", intent.target, 0.09, CYAN)
                canvas.text("targets", intent.target, str(intent.id), CYAN)


def _draw_ball_path(canvas: Canvas, world: World) -> None:
    """To where the ball will stop or reach a wall, with a ring wherever it lands."""
    if world.ball is None or world.ball.state is BallState.HELD:
        return
    flight, walls = Flight(world.ball, world.ball_model), world.field.walls
    start = world.ball.position
    to_walls = [
        ((high if along > 0 else low) - at) / along
        for at, along, low, high in zip(start, flight.direction, walls[:2], walls[2:], strict=True)
        if along
    ]
    length = min(flight.length, *to_walls)
    if length >= LEAST_PATH:
        canvas.line("ball path", [start, flight.point(length)], ORANGE)
        for landing in filter(walls.contains, flight.landings):
            canvas.circle("ball path", landing, 0.05, ORANGE)
