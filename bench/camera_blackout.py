"""One robot finds the ball and scores with the overhead cameras off: the whole stack, on rendered pictures."""

import math
import sys
from random import Random

from bench.camera_rig import CYCLE, CameraRig
from bench.rig import ROBOT
from simulator_node.autoref.referee import AutoReferee
from soccer_cli.team import Team
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color
from soccer_core.orders import Feedbacks

PATIENCE = 40.0


class Blackout:
    """The overhead cameras see the robot and the centre spot's ball at HALT. Then they fail, and the ball is moved."""

    def __init__(self, robot: Vec, heading: float, ball: Vec, seed: int = 0, asked_for: bool = True) -> None:
        self.rig = rig = CameraRig(seed, robot, heading, cycles=5)
        self.referee = AutoReferee(rig.field, restarts=False)
        self.team = Team(Color.BLUE, parameters={"tracker": {"blackout": asked_for}})
        self.team.tracker.set_geometry(rig.field.geometry)
        self.top_speed = 0.0
        rig.field.place_ball(Vec(0.0, 0.0))
        self.overhead = True
        self.play(0.6)
        self.overhead = False
        rig.field.place_ball(ball)
        self.referee.give(Call.FORCE_START)

    def play(self, seconds: float) -> float:
        """The time until we score, or infinity."""
        rig, team, start = self.rig, self.team, self.rig.now
        for _ in range(round(seconds / CYCLE)):
            findings = rig.cycle()
            self.referee.watch()
            team.referee.hear(self.referee.packet, rig.now)
            team.tracker.note_feedback(Feedbacks((rig.bridge.feedback(rig.now),)), rig.now)
            answers = [team.answer(each) for each in rig.overhead_pictures if self.overhead]
            rig.overhead_pictures.clear()
            if findings and findings.sighting:
                team.tracker.note_sighting(findings.sighting, rig.now)
            if findings and findings.fix:
                answers.append(team.answer_fix(findings.fix, rig.now))
            for commands in filter(None, answers):
                rig.deliver(commands)
            self.top_speed = max(self.top_speed, rig.body.velocity.length)
            if self.referee.score[ROBOT.color]:
                return rig.now - start
        return math.inf


def main(runs: int = 4, first: int = 100) -> None:
    print(f"{'venue':<7}{'robot':>14}{'ball':>14}{'goal after':>12}{'top speed':>12}")
    for seed in range(first, first + runs):
        draw = Random(seed).uniform
        robot, ball = Vec(draw(-3, -0.5), draw(-2, 2)), Vec(draw(0.5, 2.5), draw(-1.5, 1.5))
        blackout = Blackout(robot, draw(-3, 3), ball, seed)
        time = blackout.play(PATIENCE)
        places = "".join("{:.1f}, {:.1f}".format(*each).rjust(14) for each in (robot, ball))
        print(f"{seed:<7}{places}{time:10.1f} s{blackout.top_speed:8.2f} m/s", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
