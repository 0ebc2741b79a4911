"""What the tracker draws, for whoever watches."""

from soccer_core.drawing import CYAN, ORANGE, VIOLET, WHITE, Canvas
from soccer_core.field import BALL_RADIUS, ROBOT_RADIUS
from soccer_core.flight import Flight
from soccer_core.geometry import ZERO, Vec, polar
from soccer_core.vision import Detections
from soccer_core.world import World
from tracker_node.ball_filter import BallEstimate
from tracker_node.cameras import Cameras, Records
from tracker_node.forecast import forecast_ball

DETECTIONS, BALL_PATH, COVERAGE = "detections", "ball path", "camera coverage"
PATH_POINTS = 24
LANDING_RADIUS, BALL_RING_RADIUS = 0.06, 1.5 * BALL_RADIUS


def draw(
    canvas: Canvas, world: World, frames: list[Detections], cameras: Cameras, physics: Records, flipped: bool
) -> None:
    """Draws the layers that somebody watches. `frames` are this cycle's."""
    sign = -1.0 if flipped else 1.0
    if canvas.wants(DETECTIONS):
        for frame in frames:
            _draw_frame(canvas, frame, sign)
    if canvas.wants(BALL_PATH) and world.ball and world.ball.velocity != ZERO:
        flight = Flight(world.ball, world.ball_model)
        ball = BallEstimate(complex(*world.ball.position), complex(*world.ball.velocity), *world.ball[2:-2])
        times = (flight.duration * (step / PATH_POINTS) ** 2 for step in range(PATH_POINTS + 1))  # denser while fast
        places = (forecast_ball(ball, time, world.ball_model, physics).position for time in times)
        canvas.line(BALL_PATH, [Vec(place.real, place.imag) for place in places], ORANGE)
        for landing in flight.landings:
            canvas.circle(BALL_PATH, landing, LANDING_RADIUS, VIOLET)
    if canvas.wants(COVERAGE):
        for id, slot in cameras.slots.items():
            if area := cameras.coverage(slot):
                canvas.line(COVERAGE, [corner * sign for corner in area.outline], CYAN)
                canvas.text(COVERAGE, cameras.mount(slot).place * sign, f"camera {id}", CYAN)


def _draw_frame(canvas: Canvas, frame: Detections, sign: float) -> None:
    for ball in frame.balls:
        canvas.circle(DETECTIONS, ball.position * sign, BALL_RING_RADIUS, ORANGE)
    for robot in frame.blue + frame.yellow:
        place = robot.position * sign
        canvas.circle(DETECTIONS, place, ROBOT_RADIUS, WHITE)
        if robot.heading is not None:
            canvas.line(DETECTIONS, (place, place + polar(robot.heading, sign * ROBOT_RADIUS)), WHITE)
