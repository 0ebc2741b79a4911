"""Finds a dribbler that does not hold the ball."""

from soccer_core.field import BALL_RADIUS
from soccer_core.geometry import ZERO, Vec, polar
from soccer_core.world import Ball, Robot, World
from tracker_node.health.contact import BALL_AT_DRIBBLER, FRESH, robots_near
from tracker_node.health.retry import Backoff

LOSSES = 3  # in a row; a sound dribbler loses the ball now and then
GRIP_TIME = 0.1  # s of smooth driving with the ball, after which a dribbler should have a grip on it
GRIP = 2.0  # m/s²: a dribbler that brakes or swerves harder may lose the ball, however sound it is
LOST = 0.04  # m between the ball and its place on the dribbler
ELSEWHERE = 0.3  # m between them: a ball that is suddenly further off is a false detection
HELD_FOR = 0.08  # m that the ball has to be drawn backward, which pushing cannot do
UNCONTESTED = 0.2  # m round the ball
GENTLE = 1.0  # m/s: a ball that parts from the robot faster was kicked, or flung off


class DribblerCheck:
    """Counts how often one robot loses a ball that a sound dribbler would have kept."""

    def __init__(self) -> None:
        self.verdict = Backoff()
        self._losses = 0
        self._place: Vec | None = None  # of the dribbler, when it last had the ball; None once that has gone
        self._velocity = ZERO  # of the dribbler, at the update before
        self._held = 0.0  # for how long it has had the ball, since it last accelerated beyond GRIP
        self._drawn = 0.0  # how far the ball has been held against the way it would roll

    def update(
        self, world: World, robot: Robot, ball: Ball, dribbling: bool, has_ball: bool, dt: float, retry_time: float
    ) -> None:
        """Follows the ball. A robot is `dribbling` when its dribbler is to run and it has no order to kick."""
        if not (dribbling and (has_ball or self._place)):
            self._let_go()
            return
        facing = polar(robot.heading)
        place = robot.position + facing * BALL_AT_DRIBBLER
        velocity = robot.velocity + facing.left * (robot.spin * BALL_AT_DRIBBLER)
        is_smooth = not self._place or velocity.distance(self._velocity) <= GRIP * dt
        self._velocity, self._held = velocity, self._held + dt * has_ball if is_smooth else 0.0
        if has_ball:
            self._drawn -= min(0.0, (place - (self._place or place)).dot(facing))
            self._place = place
            if self._drawn > HELD_FOR:
                self._losses = 0
                self.verdict.succeed()
        elif ball.unseen < FRESH and ball.position.distance(place) > LOST:
            if self._should_have_kept(world, robot, ball, place):
                self._losses += 1
                if self._losses >= LOSSES:
                    self.verdict.fail(world.time, retry_time)
            self._let_go()

    def _should_have_kept(self, world: World, robot: Robot, ball: Ball, place: Vec) -> bool:
        """Whether only a fault explains the loss of the ball. One that was drawn backward first proves the opposite."""
        rolled_off = ball.position.distance(place) < ELSEWHERE and ball.velocity.distance(robot.velocity) < GENTLE
        contested = robots_near(world, robot, ball.position, BALL_RADIUS + UNCONTESTED)
        return rolled_off and not contested and self._held >= GRIP_TIME and self._drawn <= HELD_FOR

    def _let_go(self) -> None:
        self._held, self._drawn, self._place = 0.0, 0.0, None
