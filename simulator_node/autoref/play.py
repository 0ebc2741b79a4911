"""Follows the ball from one restart to the next stoppage."""

import math

from simulator_node.autoref.events import Event, Kind, Restart
from simulator_node.autoref.pitch import Pitch
from simulator_node.truth import Touch, Truth
from soccer_core.field import BALL_RADIUS, GOAL_HEIGHT
from soccer_core.geometry import Vec
from soccer_core.league import Color

IN_PLAY = 0.05  # a restart has been taken once the ball has moved this far
GOAL_BALL_HEIGHT = 0.15
PROGRESS = 0.2  # play makes progress when the ball moves this far
BACKWARD = 0.05  # a penalty is over when the ball has come back this far

Stoppage = tuple[Event, Restart]


class PlayPeriod:
    """One unbroken period of play, from a restart to the whistle."""

    def __init__(self, pitch: Pitch, restart: Restart, truth: Truth) -> None:
        self.restart = restart
        self.spot = truth.ball.position
        self.in_play = restart.kind is Kind.FORCE_START
        self.last_touch: Touch | None = None
        self._pitch = pitch
        self._truth = self._before = truth
        self._only_kicker = not self.in_play  # nobody has touched the ball but the one who takes the restart
        self._too_high = dict.fromkeys(Color, False)  # since that team's last touch
        self._progress = (truth.time, self.spot)
        self._area_entered = math.inf
        self._farthest = 0.0

    def follow(self, truth: Truth, touches: tuple[Touch, ...]) -> Stoppage | None:
        """Takes the latest truth and touches. Returns a stoppage for a double touch."""
        self._before, self._truth = self._truth, truth
        for touch in touches:
            last, self.last_touch = self.last_touch, touch
            self._too_high[touch.player.color] = False
            if not self._only_kicker or self.restart.kind is Kind.PENALTY:
                continue
            if touch.player.color is not self.restart.team or (last and last.player != touch.player):
                self._only_kicker = False
            elif last and touch.ball.distance(self.spot) > IN_PLAY:
                event = Event(touch.time, Kind.DOUBLE_TOUCH, *touch.player, touch.ball)
                return event, self._pitch.free_kick(self.restart.team.other, touch.ball)
        if truth.ball.height + BALL_RADIUS > GOAL_BALL_HEIGHT:
            self._too_high = dict.fromkeys(Color, True)
        if not self.in_play:
            self._progress = (truth.time, self.spot)
            self.in_play = truth.ball.position.distance(self.spot) > IN_PLAY
        return None

    def time_out(self) -> None:
        """Puts the ball in play for everybody, since the restart was not taken in time."""
        self.in_play, self._only_kicker = True, False

    def scorer(self) -> Color | None:
        """Returns the team that attacks the goal in which the ball wholly lies, if it lies in one."""
        ball, pitch = self._truth.ball, self._pitch
        within = abs(ball.position.y) < pitch.field.goal_width / 2 and ball.height < GOAL_HEIGHT - BALL_RADIUS
        return pitch.defender(ball.position).other if within and abs(ball.position.x) > pitch.inside.max_x else None

    def went_too_high(self, team: Color) -> bool:
        """Whether the ball has flown too high for a goal since that team last touched it."""
        return self._too_high[team]

    def ball_out(self) -> Stoppage:
        """Returns the stoppage for a ball that has just left the field."""
        pitch, truth, touch = self._pitch, self._truth, self.last_touch
        exit = pitch.crossing(self._before.ball.position, truth.ball.position)
        team, robot = touch.player if touch else (pitch.defender(exit).other, None)
        event = Event(truth.time, Kind.BALL_OUT, team, robot, exit)
        if abs(exit.x) < pitch.inside.max_x - 1e-9:
            return event, pitch.free_kick(team.other, exit, for_ball_out=True)
        if touch and self._is_aimless(touch, exit):
            return event._replace(kind=Kind.AIMLESS_KICK), pitch.free_kick(team.other, touch.ball, for_ball_out=True)
        return event, pitch.goal_line_kick(team.other, exit)

    def held_ball(self) -> Event | None:
        """Returns the keeper's foul, if the ball has been in a defense area for too long."""
        time, place = self._truth.time, self._truth.ball.position
        team = self._pitch.defender(place) if abs(place.x) >= self._pitch.area_front else None
        if team is None or not self._pitch.area(team).contains(place):
            self._area_entered = math.inf
            return None
        self._area_entered = min(self._area_entered, time)
        self._progress = (time, place)  # there, the lack of it is the keeper's fault
        if time - self._area_entered <= self._pitch.action_time:
            return None
        return Event(time, Kind.KEEPER_HELD_BALL, team, self._pitch.keepers[team], place)

    def is_stalled(self) -> bool:
        """Whether the ball has stayed in one place for so long that play makes no progress."""
        time, place = self._truth.time, self._truth.ball.position
        if place.distance(self._progress[1]) > PROGRESS:
            self._progress = (time, place)
        return time - self._progress[0] > self._pitch.action_time

    def penalty_is_over(self) -> bool:
        """Whether the ball is out, has come back, or has been turned through a right angle by the keeper."""
        ball, touch, team = self._truth.ball, self.last_touch, self.restart.team
        gained = (self.spot.x - ball.position.x) * self._pitch.end(team)
        self._farthest = max(self._farthest, gained)
        just_saved = touch is not None and touch.player.color is not team and touch.time > self._before.time
        turned = just_saved and ball.velocity.dot(self._before.ball.velocity) < 0
        return turned or gained < self._farthest - BACKWARD or not self._pitch.inside.contains(ball.position)

    def _is_aimless(self, touch: Touch, exit: Vec) -> bool:
        """Whether the ball went untouched from the kicker's half over the far goal line, a Division B offence."""
        pitch, team = self._pitch, touch.player.color
        if pitch.field.is_division_a or (self.restart.kind is Kind.KICKOFF and self._only_kicker):
            return False
        return pitch.defender(touch.ball) is team and pitch.defender(exit) is not team and self.scorer() is None
