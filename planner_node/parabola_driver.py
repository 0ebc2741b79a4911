"""The driver for `follower: parabola`, which traces MRL's parabola where the usual one only sets off along it."""

from planner_node.driver import Driver
from planner_node.layout import Box
from planner_node.navigator import Navigator
from planner_node.routes.parabola import PIECES
from planner_node.routes.parabola_motion import ParabolicArc, velocity_along
from planner_node.rulebook import Permit
from planner_node.surroundings import Surroundings
from soccer_core.geometry import ZERO, Vec
from soccer_core.orders import Command, Intent
from soccer_core.world import Robot


class ParabolaDriver(Driver):
    """Follows a parabola while its target is out of sight, and otherwise drives as usual.

    The parabola's velocity takes the place of the intent's target, so the rules and the braking for robots still hold.
    """

    def __init__(self, robot: Robot, surroundings: Box[Surroundings], navigator: Navigator) -> None:
        super().__init__(robot, surroundings, navigator)
        self.arc: ParabolicArc | None = None  # that it follows
        self._target = ZERO  # for which that was chosen

    def drive(
        self, robot: Robot, intent: Intent, permit: Permit, speed: float, acceleration: float, is_keeper: bool
    ) -> Command:
        """Returns the robot's command for this cycle. `speed` and `acceleration` are its limits."""
        surroundings = self._surroundings[0]
        target = intent.target if intent.velocity == ZERO else None  # a parabola ends at a standstill
        arc = None
        if self.arc and target and target.distance(self._target) < surroundings.weights.detour.target_shift:
            arc, last = self.arc._replace(start=robot.position), self.state.velocity
            velocity = velocity_along(arc, Vec(last.real, last.imag), speed, acceleration, surroundings.cycle.period)
            intent = intent._replace(target=None, velocity=velocity)
        command = super().drive(robot, intent, permit, speed, acceleration, is_keeper)

        self.arc = None
        if target and self.state.follows_intent:
            if arc:
                self.route = arc.points
                self.arc = arc if self._navigator.still_needs(self.route) else None
            elif self.state.has_detour:
                self.arc, self._target = self._new_arc(robot.position), target
        return command

    def _new_arc(self, position: Vec) -> ParabolicArc | None:
        """Returns the best free parabola to the goal, if the goal is out of sight and there is one."""
        points = self._navigator.parabola(complex(*position), self._velocity.item(), self._goal.item())
        return ParabolicArc.through(points) if len(points) == PIECES + 1 else None
