"""Arithmetic on poses in the plane."""

from soccer_core.geometry import Pose, Vec, wrap


def position(pose: Pose) -> Vec:
    """Returns a pose without its heading."""
    return Vec(pose.x, pose.y)


def to_outer(frame: Pose, point: Vec) -> Vec:
    """Returns a point that is given forward and left of `frame`, in the coordinates in which `frame` is given."""
    return position(frame) + point.rotated(frame.heading)


def to_inner(frame: Pose, point: Vec) -> Vec:
    """Returns how far a point lies forward and left of `frame`."""
    return (point - position(frame)).rotated(-frame.heading)


def compose(frame: Pose, pose: Pose) -> Pose:
    """Returns a pose that is given relative to `frame`, in the coordinates in which `frame` is given."""
    return Pose(*to_outer(frame, position(pose)), frame.heading + pose.heading)


def relative(frame: Pose, pose: Pose) -> Pose:
    """Returns a pose as it is seen from `frame`."""
    return Pose(*to_inner(frame, position(pose)), wrap(pose.heading - frame.heading))


def between(start: Pose, end: Pose, fraction: float) -> Pose:
    """Returns the pose at that fraction of the way from `start` to `end`."""
    return Pose(*(a + (b - a) * fraction for a, b in zip(start, end, strict=True)))
