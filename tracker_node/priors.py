"""What is known about a kick before its detections are fitted. Each prior is a mean and a standard deviation."""

import cmath
import math

from soccer_core.models import BallModel
from soccer_core.orders import CHIP_ANGLE
from tracker_node.cameras import Cameras
from tracker_node.fits import CURVE, DIRECTION, ROLL, ROLL_SHARE, SLIDE, SPEED, STEEPNESS, TIME, X, Y
from tracker_node.launch import Launch

Prior = tuple[float, float]
Priors = dict[int, Prior]  # by the index of a parameter in `fits`

TIME_ERROR = 0.03  # s
ORIGIN_ERROR, UNOBSERVED_ORIGIN_ERROR = 0.02, 0.4  # m
SPEED_ERROR = 3.0  # m/s
USUAL_SPEED = 4.0  # m/s
AIM_ERROR = 0.03  # rad: between a robot's heading and a kick from rest
CARRIED_SHARE = 0.7  # of its sideways speed, that a kicked ball may keep
FLAT_CURVE_ERROR, CHIP_CURVE_ERROR = 0.55, 0.15  # m/s²: the lens bends any path, and side spin one on the ground
STEEPNESS_ERROR = 0.2  # about that of a kicker that chips at CHIP_ANGLE
ROLL_ERROR, ROLL_SHARE_ERROR = 0.3, 0.08  # m/s², and a share
SLIDE_ERROR, LEARNT_SLIDE_ERROR = 0.4, 0.2  # shares of the model's
LOOSE = 4.0  # the factor on these three errors when the model itself is measured, or the ball was not kicked
BOUNCE_TIME_ERROR, BOUNCE_ORIGIN_ERROR = 0.02, 0.05  # s and m
BOUNCE_DIRECTION_ERROR, BOUNCE_SHARE_ERROR = 0.08, 0.2  # rad, and a share of speed and of steepness
OFFSET_ERROR = 0.02  # m: what may be left of a camera's offset once its bias is taken off


def flat_priors(launch: Launch, model: BallModel, learnt: bool, loose: bool) -> Priors:
    """Returns the priors of a kick along the ground. `learnt` tells whether kicks have confirmed the model."""
    factor = LOOSE if loose else 1.0
    return _launch_priors(launch) | {
        CURVE: (0.0, FLAT_CURVE_ERROR),
        SLIDE: (model.slide, factor * model.slide * (LEARNT_SLIDE_ERROR if learnt and not loose else SLIDE_ERROR)),
        ROLL: (model.roll, factor * ROLL_ERROR),
        ROLL_SHARE: (model.roll_share, factor * ROLL_SHARE_ERROR),
    }


def chip_priors(launch: Launch) -> Priors:
    """Returns the priors of a chip's first hop."""
    return _launch_priors(launch) | {STEEPNESS: (math.tan(CHIP_ANGLE), STEEPNESS_ERROR), CURVE: (0.0, CHIP_CURVE_ERROR)}


def bounce_priors(time: float, origin: complex, velocity: complex, climb: float) -> Priors:
    """Returns the priors of a later hop, from what the ball model expects of the bounce."""
    speed = abs(velocity)
    return {
        TIME: (time, BOUNCE_TIME_ERROR),
        X: (origin.real, BOUNCE_ORIGIN_ERROR),
        Y: (origin.imag, BOUNCE_ORIGIN_ERROR),
        DIRECTION: (cmath.phase(velocity), BOUNCE_DIRECTION_ERROR),
        SPEED: (speed, BOUNCE_SHARE_ERROR * speed),
        STEEPNESS: (climb / speed, BOUNCE_SHARE_ERROR * climb / speed),
    }


def camera_priors(cameras: Cameras, slot: int) -> list[Prior]:
    """Returns the priors of a camera's offset, place and height."""
    bias, (place, place_error, height, height_error) = cameras.bias(slot), cameras.mount(slot)
    offset = [(bias.x, OFFSET_ERROR), (bias.y, OFFSET_ERROR)]
    return [*offset, (place.x, place_error), (place.y, place_error), (height, height_error)]


def _launch_priors(launch: Launch) -> Priors:
    """Returns what both models share. A kick goes where the robot faces, less surely if anything moved sideways."""
    direction, speed = (cmath.phase(launch.velocity), math.pi), abs(launch.velocity)
    origin_error = UNOBSERVED_ORIGIN_ERROR if launch.unobserved else ORIGIN_ERROR + TIME_ERROR * abs(launch.incoming)
    if kicker := launch.kicker:
        facing, speed = cmath.rect(1.0, kicker.heading), USUAL_SPEED
        sideways = max(abs((each / facing).imag) for each in (launch.incoming, kicker.velocity_at(launch.origin)))
        direction = kicker.heading, math.hypot(AIM_ERROR, CARRIED_SHARE * sideways / speed, TIME_ERROR * kicker.spin)
        origin_error = math.hypot(ORIGIN_ERROR, TIME_ERROR * abs(kicker.velocity))
    return {
        TIME: (launch.time, TIME_ERROR),
        X: (launch.origin.real, origin_error),
        Y: (launch.origin.imag, origin_error),
        DIRECTION: direction,
        SPEED: (speed, SPEED_ERROR),
    }
