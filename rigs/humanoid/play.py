"""Trials of whole humanoids: their own cameras, their state machines and their roles, in lock-step."""

from collections.abc import Callable, Sequence
from random import Random

from humanoid_node.behavior.team import HumanoidTeam
from humanoid_node.settings import HumanoidSettings
from soccer_core.geometry import Pose, Vec, polar
from soccer_match.humanoid.pitch import FIELD, HumanoidPitch

DECISION_CYCLES = 5  # as on the graph


class HumanoidGame:
    """Joins the robots to their behaviour by what the topics carry, and nothing more."""

    def __init__(self, seed: int, starts: Sequence[Pose], ball: Vec) -> None:
        self.pitch = HumanoidPitch(HumanoidSettings(seed=seed), starts, ball)
        self.team = HumanoidTeam(FIELD)

    def play(self, seconds: float, until: Callable[[], object] = lambda: False) -> bool:
        """Plays for so long, or until the condition holds, and returns whether it does."""
        pitch, team, end = self.pitch, self.team, self.pitch.time + seconds
        while pitch.time < end and not until():
            for result in (each for _ in range(DECISION_CYCLES) for each in pitch.step()):
                if result.fix:
                    team.hear_fix(result.fix, pitch.time)
            team.hear_feedback(pitch.feedback)
            pitch.command(team.decide(pitch.time))
        return bool(until())


def ball_behind(seed: int) -> HumanoidGame:
    """Returns a game of one robot that faces any way. The ball is behind it, 1 to 2.5 m from the goal line."""
    draw = Random(seed).uniform
    ball, heading = Vec(draw(2.0, 3.5), draw(-1.0, 1.0)), draw(-3.14, 3.14)
    return HumanoidGame(seed, [Pose(*ball + polar(heading + draw(-0.4, 0.4), draw(0.7, 1.0)), heading)], ball)
