"""Finds a dribbler that does not hold the ball."""

from soccer_core.field import BALL_RADIUS
from soccer_core.geometry import Vec, polar
from soccer_core.world import Ball, Robot, World
from tracker_node.health.contact import BALL_AT_DRIBBLER, FRESH, robots_near
from tracker_node.health.retry import Backoff

LOSSES = 3  # in a row; a sound dribbler loses the ball now and then
GRIP_TIME = 0.1  # s with the ball, after which a dribbler should have a grip on it
LOST = 0.04  # m between the ball and its place on the dribbler
HELD_FOR = 0.08  # m that the ball has to be drawn backward or sideways, which pushing cannot do
UNCONTESTED = 0.2  # m round the ball
GENTLE = 1.0  # m/s: a ball that parts from the robot faster was kicked, or flung off


class DribblerCheck:
    """Counts how often one robot loses a ball that nobody contests, though its dribbler runs."""

    def __init__(self) -> None:
        self.verdict = Backoff()
        self._losses = 0
        self._held = 0.0  # for how long
        self._drawn = 0.0  # how far the ball has been held against the way it would roll
        self._last_place: Vec | None = None

    def update(
        self, world: World, robot: Robot, ball: Ball, dribbling: bool, has_ball: bool, dt: float, retry_time: float
    ) -> None:
        """Follows the ball. A robot is `dribbling` when its dribbler is to run and it has no order to kick."""
        if not (dribbling and (has_ball or self._held)):
            self._let_go()
            return
        facing = polar(robot.heading)
        place = robot.position + facing * BALL_AT_DRIBBLER
        if has_ball:
            step = place - (self._last_place or place)
            self._held, self._drawn, self._last_place = self._held + dt, self._drawn - min(0.0, step.dot(facing)), place
            if self._drawn > HELD_FOR:
                self._losses = 0
                self.verdict.succeed()
        elif ball.unseen < FRESH and ball.position.distance(place) > LOST:
            gentle = ball.velocity.distance(robot.velocity) < GENTLE and self._held >= GRIP_TIME
            if gentle and not robots_near(world, robot, ball.position, BALL_RADIUS + UNCONTESTED):
                self._losses += 1
                if self._losses >= LOSSES:
                    self.verdict.fail(world.time, retry_time)
            self._let_go()

    def _let_go(self) -> None:
        self._held, self._drawn, self._last_place = 0.0, 0.0, None
