"""The layers that the monitor draws itself, from the world and the intents."""

from soccer_core.drawing import CYAN, WHITE, Canvas
from soccer_core.field import ROBOT_RADIUS
from soccer_core.orders import Intents
from soccer_core.world import World

LOOK_AHEAD = 0.3  # a velocity is drawn as the way covered in this many seconds


def draw(canvas: Canvas, world: World, intents: Intents) -> None:
    """Draws every robot's velocity and each of our robots' targets, where those layers are watched."""
    if canvas.wants("velocities"):
        for robot in (*world.friends, *world.foes):
            canvas.line("velocities", [robot.position, robot.position + robot.velocity * LOOK_AHEAD], WHITE)
    if canvas.wants("targets"):
        for intent in intents.robots:
            if intent.target is not None:
                canvas.circle("targets", intent.target, ROBOT_RADIUS, CYAN)
                canvas.text("targets", intent.target, str(intent.id), CYAN)
