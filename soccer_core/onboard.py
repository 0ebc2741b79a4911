"""Checks that are made before a robot's on-board camera, or a humanoid, is started."""

from importlib.util import find_spec

from soccer_core.field import MAX_ROBOT_ID
from soccer_core.settings import BadInput


def need_opencv() -> None:
    """Raises BadInput, with how to install it, if OpenCV is absent."""
    if find_spec("cv2") is None:
        raise BadInput("the robots' cameras need OpenCV: pip install '.[camera]', or apt install python3-opencv")


def need_humanoid_extra() -> None:
    """Raises BadInput, with how to install them, if MuJoCo or OpenCV is absent."""
    if find_spec("mujoco") is None or find_spec("cv2") is None:
        raise BadInput("robot:=humanoid needs MuJoCo and OpenCV: pip install '.[humanoid]'")


def robot_ids(cameras: str) -> list[int]:
    """Returns the sorted robot ids in the setting `cameras`, such as "0,3". Raises BadInput."""
    words = set(cameras.replace(",", " ").split())
    if not words <= {str(id) for id in range(MAX_ROBOT_ID + 1)}:
        raise BadInput(f"cameras must be robot ids with commas between, as in 0,3, not {cameras!r}")
    return sorted(map(int, words))
