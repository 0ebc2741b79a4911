"""Trials of whole humanoids: their own cameras, their state machines and their roles, in lock-step."""

from collections.abc import Callable, Sequence
from random import Random

from humanoid_node.behavior.body import PlayerState
from humanoid_node.behavior.roles import HumanoidRole
from humanoid_node.behavior.team import HumanoidTeam
from humanoid_node.settings import HumanoidSettings
from humanoid_node.skeleton import REPORT_CYCLES
from soccer_core.geometry import Pose, Vec, polar
from soccer_match.humanoid.pitch import FIELD, HumanoidPitch

TIME_LIMIT = 90.0  # s for a goal
ROLE_TIME_LIMIT, ROLE_HOLD_TIME = 20.0, 2.0  # s in which the roles must be right, and for which they must stay so


class HumanoidGame:
    """Joins the robots to their behaviour by what the topics carry, and nothing more."""

    def __init__(self, seed: int, starts: Sequence[Pose], ball: Vec) -> None:
        self.pitch = HumanoidPitch(HumanoidSettings(seed=seed), starts, ball)
        self.team = HumanoidTeam(FIELD)

    def play(self, seconds: float, until: Callable[[], object] = lambda: False) -> bool:
        """Plays for so long, or until the condition holds, and returns whether it does."""
        pitch, team, end = self.pitch, self.team, self.pitch.time + seconds
        while pitch.time < end and not until():
            for result in (each for _ in range(REPORT_CYCLES) for each in pitch.step()):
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


def scoring_time(seed: int) -> float | None:
    """Returns the time to a goal from `ball_behind`, or None if the ball goes out first, or time runs out."""
    game = ball_behind(seed)
    pitch = game.pitch
    game.play(TIME_LIMIT, until=lambda: pitch.goals or pitch.own_goals or pitch.throw_ins)
    return pitch.time if pitch.goals else None


def shares_roles(seed: int) -> bool:
    """Returns whether two robots share out their roles, and exchange them as in UPennalizers figure 18.

    The nearer has to attack while the other walks back to defend. The ball is then put down before the defender.
    """
    draw, near, far = Random(seed).uniform, seed % 2, 1 - seed % 2
    starts = [Pose(draw(-2.0, -1.5), side * draw(0.7, 1.0)) for side in (1, -1)]
    game = HumanoidGame(seed, starts, Vec(starts[near].x + draw(1.0, 1.3), starts[near].y))
    team, pitch = game.team, game.pitch

    def attacks(id: int) -> bool:
        return team.roles == {id: HumanoidRole.ATTACKER, 1 - id: HumanoidRole.DEFENDER}

    if not game.play(ROLE_TIME_LIMIT, until=lambda: attacks(near)):
        return False
    arrives = game.play(ROLE_TIME_LIMIT, until=lambda: team.machines[far].state is PlayerState.WAIT or attacks(far))
    defender = pitch.truth.friends[far]
    if not (arrives and attacks(near) and defender.position.x < pitch.physics.ball[0] - 1.0):
        return False
    pitch.physics.place_ball(defender.position + polar(defender.heading, 0.7))
    takes_over = game.play(ROLE_TIME_LIMIT, until=lambda: attacks(far))
    return takes_over and not game.play(ROLE_HOLD_TIME, until=lambda: attacks(near))
