"""Renders the humanoids' field with the simulator's software renderer, so that no OpenGL is needed."""

import itertools
import math

import numpy as np

from humanoid_node.body.physics import Biped, HumanoidPhysics, PlacedShape
from humanoid_node.skeleton import Array
from simulator_node.view.renderer import Renderer
from simulator_node.view.venue import Solid
from soccer_core.geometry import polar
from soccer_core.optics import Mount

OPTICAL_AXES = Mount(pitch=0.0).rotation  # from an image's right, down and ahead to forward, left and up

# The BGR colour of a link, by the end of its name.
COLORS = {
    "Torso": (215, 130, 50),
    "HeadPitch": (235, 235, 235),
    "ShoulderRoll": (200, 200, 200),
    "ElbowRoll": (170, 170, 170),
    "HipPitch": (215, 215, 215),
    "KneePitch": (175, 175, 175),
    "AnkleRoll": (90, 80, 75),
}
RIGHT_SHADE = 0.8  # the right limbs are darker, so that they can be told from the left

_CORNERS = np.array(list(itertools.product((-1.0, 1.0), repeat=3)))
_SPHERE = np.array(
    [
        (*polar(longitude, math.cos(latitude)), math.sin(latitude))
        for longitude in np.linspace(0, math.tau, 10, endpoint=False)
        for latitude in np.linspace(-math.pi / 2, math.pi / 2, 7)
    ]
)


def head_view(renderer: Renderer, physics: HumanoidPhysics, robot: Biped) -> Array:
    """Returns the image from a robot's camera, with a cheap camera's faults. Its own limbs can hide the ball."""
    camera, rotation = robot.camera
    robots = [solids(each, camera, "HeadPitch" if each is robot else "") for each in physics.robots]
    image = renderer.paint(camera, rotation @ OPTICAL_AXES, physics.ball, robots).image
    return renderer.degrade(image, robot.camera_spin)


def solids(robot: Biped, camera: Array, left_out: str = "") -> list[Solid]:
    """Returns a robot's shapes, from the farthest to the nearest."""
    shapes = sorted(robot.shapes(), key=lambda shape: -math.dist(shape.centre, camera))
    return [_solid(shape) for shape in shapes if shape.link != left_out]


def _solid(shape: PlacedShape) -> Solid:
    corners = _CORNERS * shape.half_sizes
    if shape.radius:
        corners = (corners[:2, None] + shape.radius * _SPHERE).reshape(-1, 3)
    color = np.array(COLORS[shape.link.lstrip("LR")], float) * (RIGHT_SHADE if shape.link.startswith("R") else 1.0)
    return Solid(shape.centre + corners @ shape.rotation.T, color)
