"""The whole team stack for one robot, with the overhead cameras off."""

import math

from rigs.camera.rig import CYCLE, CameraRig
from rigs.robot.rig import ROBOT
from simulator_node.autoref.referee import AutoReferee
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color
from soccer_core.orders import Feedbacks
from soccer_match.team import Team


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
            team.tracker.note_feedback(Feedbacks((rig.link.feedback(rig.now),)), rig.now)
            answers = [team.answer(each) for each in rig.overhead_frames if self.overhead]
            rig.overhead_frames.clear()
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
