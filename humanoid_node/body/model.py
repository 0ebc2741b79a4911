"""Writes MuJoCo's description (MJCF) of the field, the ball and the robots."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from humanoid_node.skeleton import CAMERA_OFFSET, CAMERA_PITCH, LINKS, SHAPES, TORSO, BodyLink, Mass, Primitive
from soccer_core.field import BALL_RADIUS, GOAL_HEIGHT, GOAL_WALL, Field

TIME_STEP = 0.0025  # s
CONTACT_TIME = 0.01  # s, the time constant of a contact: a hard sole on thin carpet
SOLE_MARGIN = 0.002  # m; a sole senses the contacts within this, which takes in those at its very corners
BALL_MASS = 0.046  # kg, a golf ball
BALL_FRICTION = (0.5, 0.0005, 0.001)  # sliding; and spinning and rolling, in m
BALL_CONTACT = (0.01, 0.3)  # time constant and damping ratio

# Aldebaran publishes none of these, so they are estimates. The rotor's inertia is as the joint feels it.
LEG_SERVO = {"kp": 100.0, "kv": 1.5}  # N m/rad, and N m s/rad
ARM_SERVO = {"kp": 25.0, "kv": 0.4}  # also the head's
LEG_GEARS = {"armature": 0.01, "damping": 0.05}  # kg m², and N m s/rad
ARM_GEARS = {"armature": 0.003, "damping": 0.03}

# These shapes overlap at the joint between them, whose limits keep them apart on the real robot.
NEIGHBOURS = (
    ("Torso", "HeadPitch"),
    *(
        pair
        for side in "LR"
        for pair in (
            ("Torso", f"{side}ShoulderRoll"),
            ("Torso", f"{side}HipPitch"),
            (f"{side}ShoulderRoll", f"{side}ElbowRoll"),
            (f"{side}KneePitch", f"{side}AnkleRoll"),
        )
    ),
)


def describe_world(field: Field, robots: int, friction: float) -> str:
    """Returns the MJCF of a field with a ball and so many robots. The parts of robot 0 have names that begin "0/"."""
    root = Element("mujoco")
    add(root, "compiler", angle="radian")
    add(root, "option", timestep=TIME_STEP, integrator="implicitfast", cone="elliptic")
    add(add(root, "default"), "geom", friction=friction, solref=(CONTACT_TIME, 1))
    world = add(root, "worldbody")
    add(world, "geom", name="carpet", type="plane", size=(0, 0, 1))
    _add_goals(world, field)
    ball = add(world, "body", name="ball", pos=(0, 0, BALL_RADIUS))
    add(ball, "freejoint", name="ball")
    contact = {"condim": 6, "priority": 1, "friction": BALL_FRICTION, "solref": BALL_CONTACT}
    add(ball, "geom", name="ball", size=BALL_RADIUS, mass=BALL_MASS, **contact)
    for id in range(robots):
        _add_robot(root, world, f"{id}/")
    return tostring(root, encoding="unicode")


def add(parent: Element, tag: str, /, **attributes: object) -> Element:
    """Adds an XML element and returns it. A sequence of numbers is written with spaces between."""
    texts = {
        name: " ".join(map(str, value)) if isinstance(value, Iterable) and not isinstance(value, str) else str(value)
        for name, value in attributes.items()
    }
    return SubElement(parent, tag, texts)


def _add_goals(world: Element, field: Field) -> None:
    half_depth, half_wall, half_height = field.goal_depth / 2, GOAL_WALL / 2, GOAL_HEIGHT / 2
    x, y = field.length / 2 + half_depth, field.goal_width / 2 + half_wall
    for end in (-1, 1):
        back = end * (x + half_depth + half_wall), 0, half_height
        add(world, "geom", type="box", pos=back, size=(half_wall, y, half_height))
        for side in (-y, y):
            add(world, "geom", type="box", pos=(end * x, side, half_height), size=(half_depth, half_wall, half_height))


def _add_robot(root: Element, world: Element, prefix: str) -> None:
    """Adds a robot whose torso is free, so that only its contacts hold it up."""
    torso = add(world, "body", name=f"{prefix}Torso")
    add(torso, "freejoint", name=f"{prefix}Torso")
    _add_mass(torso, TORSO)
    bodies, actuators = {"Torso": torso}, add(root, "actuator")
    for link in LINKS:
        bodies[link.name] = _add_link(bodies[link.parent], actuators, link, prefix)
    for shape in SHAPES:
        _add_shape(bodies[shape.link], shape)
    add(add(root, "equality"), "joint", joint1=f"{prefix}LHipYawPitch", joint2=f"{prefix}RHipYawPitch")
    contact = add(root, "contact")
    for first, second in NEIGHBOURS:
        add(contact, "exclude", body1=prefix + first, body2=prefix + second)
    add(bodies["HeadPitch"], "site", name=f"{prefix}camera", pos=CAMERA_OFFSET, euler=(0, CAMERA_PITCH, 0))

    sensors = add(root, "sensor")
    add(torso, "site", name=f"{prefix}imu")
    add(sensors, "gyro", site=f"{prefix}imu")
    add(sensors, "accelerometer", site=f"{prefix}imu")
    for foot in (shape for shape in SHAPES if shape.link.endswith("AnkleRoll")):
        middle, half = box_of(foot)
        sole = {"pos": middle - (0, 0, half[2]), "size": half + SOLE_MARGIN}
        add(bodies[foot.link], "site", name=prefix + foot.link, type="box", **sole)
        add(sensors, "touch", site=prefix + foot.link)


def _add_link(parent: Element, actuators: Element, link: BodyLink, prefix: str) -> Element:
    """Adds a link with its joint and its position servo, and returns it."""
    name, in_leg = prefix + link.name, any(part in link.name for part in ("Hip", "Knee", "Ankle"))
    body = add(parent, "body", name=name, pos=link.offset)
    add(body, "joint", name=name, axis=link.axis, range=link.limits, **(LEG_GEARS if in_leg else ARM_GEARS))
    _add_mass(body, link.mass)
    torque = link.motor.torque / (2 if link.name.endswith("HipYawPitch") else 1)  # one motor turns both hips
    servo = LEG_SERVO if in_leg else ARM_SERVO
    add(actuators, "position", joint=name, ctrlrange=link.limits, forcerange=(-torque, torque), **servo)
    return body


def _add_mass(body: Element, mass: Mass) -> None:
    add(body, "inertial", pos=mass.centre, mass=mass.kilograms, diaginertia=np.multiply(mass.inertia, 1e-6))


def _add_shape(body: Element, shape: Primitive) -> None:
    if shape.radius:
        add(body, "geom", type="capsule", fromto=(*shape.start, *shape.end), size=shape.radius)
    else:
        middle, half = box_of(shape)
        add(body, "geom", type="box", pos=middle, size=half)


def box_of(shape: Primitive) -> tuple[np.ndarray, np.ndarray]:
    """Returns the point half way between a shape's start and end, and half their distance along each axis."""
    return np.add(shape.start, shape.end) / 2, abs(np.subtract(shape.end, shape.start)) / 2
