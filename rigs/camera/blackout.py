"""The whole team stack for one robot, with the overhead cameras off."""

import math

from rigs.camera.rig import CYCLE, CameraRig
from rigs.robot.rig import ROBOT
from simulator_node.autoref.referee import AutoReferee
from soccer_core.geometry import Vec
from soccer_core.league import Call, Color
from soccer_core.orders import Feedbacks
from soccer_match.team import Team

FRAME_CYCLES = 5  # of the bridge, between two frames of the on-board camera
OVERHEAD_TIME = 0.6  # s for which the overhead cameras work


class BlackoutRig:
    """Shows the overhead cameras the robot and a ball at the centre, then turns them off and moves the ball."""

    def __init__(self, robot: Vec, heading: float, ball: Vec, seed: int = 0, asked_for: bool = True) -> None:
        self.rig = rig = CameraRig(seed, robot, heading, cycles=FRAME_CYCLES)
        self.referee = AutoReferee(rig.field, restarts=False)
        self.team = Team(Color.BLUE, parameters={"tracker": {"blackout": asked_for}})
        self.team.tracker.set_geometry(rig.field.geometry)
        self.top_speed = 0.0
        rig.field.place_ball(Vec(0.0, 0.0))
        self.overhead = True
        self.play(OVERHEAD_TIME)
        self.overhead = False
        rig.field.place_ball(ball)
        self.referee.give(Call.FORCE_START)

    def play(self, seconds: float) -> float:
        """Plays for up to `seconds`, and returns the time until we scored, or infinity."""
        rig, team, start = self.rig, self.team, self.rig.now
        for _ in range(round(seconds / CYCLE)):
            result = rig.cycle()
            self.referee.watch()
            team.referee.hear(self.referee.packet, rig.now)
            team.tracker.note_feedback(Feedbacks((rig.link.feedback(rig.now),)), rig.now)
            answers = [team.answer(each) for each in rig.overhead_frames if self.overhead]
            rig.overhead_frames.clear()
            if result and result.sighting:
                team.tracker.note_sighting(result.sighting, rig.now)
            if result and result.fix:
                answers.append(team.answer_fix(result.fix, rig.now))
            for commands in filter(None, answers):
                rig.deliver(commands)
            self.top_speed = max(self.top_speed, rig.body.velocity.length)
            if self.referee.score[ROBOT.color]:
                return rig.now - start
        return math.inf
