"""Writes the robot's description for ROS (URDF), with which robot_state_publisher and rviz show its joint states."""

import math
from xml.etree.ElementTree import Element, tostring

import numpy as np

from humanoid_node.body.model import add, box_of
from humanoid_node.skeleton import LINKS, SHAPES, Primitive


def describe_robot() -> str:
    """Returns the URDF. Its root is `Torso`, and every other link has the name of the joint that carries it."""
    root = Element("robot", name="humanoid")
    links = {name: add(root, "link", name=name) for name in ("Torso", *(link.name for link in LINKS))}
    for link in LINKS:
        joint, (lower, upper) = add(root, "joint", name=link.name, type="revolute"), link.limits
        add(joint, "parent", link=link.parent)
        add(joint, "child", link=link.name)
        add(joint, "origin", xyz=link.offset)
        add(joint, "axis", xyz=link.axis)
        add(joint, "limit", lower=lower, upper=upper, effort=link.motor.torque, velocity=link.motor.speed)
    for shape in SHAPES:
        _add_shape(links[shape.link], shape)
    return tostring(root, encoding="unicode")


def _add_shape(link: Element, shape: Primitive) -> None:
    """Adds a box, or else a cylinder between two spheres, since URDF has no capsule."""

    def add_visual(kind: str, xyz: object, rpy: object = (0, 0, 0), **sizes: object) -> None:
        visual = add(link, "visual")
        add(visual, "origin", xyz=xyz, rpy=rpy)
        add(add(visual, "geometry"), kind, **sizes)

    middle, half = box_of(shape)
    if not shape.radius:
        add_visual("box", middle, size=2 * half)
        return
    x, y, z = np.subtract(shape.end, shape.start)
    along = 0, math.atan2(math.hypot(x, y), z), math.atan2(y, x)
    add_visual("cylinder", middle, along, radius=shape.radius, length=math.hypot(x, y, z))
    for end in (shape.start, shape.end):
        add_visual("sphere", end, radius=shape.radius)
