"""The stages of a match: two halves, and a shoot-out if one is wanted."""

from soccer_core.league import Color, Stage

EARLY_END_SCORE, EARLY_END_LEAD = 10, 2  # a match ends once a team has this many goals, and this lead
SHOOTOUT_ROUNDS = 5
LAST_ROUND = 15  # two teams that cannot score still have to go home

_STARTED = {
    Stage.NORMAL_FIRST_HALF_PRE: Stage.NORMAL_FIRST_HALF,
    Stage.NORMAL_SECOND_HALF_PRE: Stage.NORMAL_SECOND_HALF,
}


class Clock:
    """Counts playing time, which stands still in stoppages."""

    def __init__(self, duration: float) -> None:
        self.stage = Stage.NORMAL_FIRST_HALF_PRE
        self.played = 0.0
        self.attempts = dict.fromkeys(Color, 0)  # in the shoot-out
        self._duration = duration

    @property
    def time_left(self) -> float | None:
        """The playing time that is left in this half, or None after the second."""
        if self.stage > Stage.NORMAL_SECOND_HALF:
            return None
        return self._duration / (2 if self.stage < Stage.NORMAL_HALF_TIME else 1) - self.played

    @property
    def half_is_over(self) -> bool:
        """Whether the playing time of this half has run out."""
        left = self.time_left
        return left is not None and left <= 0

    def run(self, dt: float) -> None:
        """Counts `dt` of playing time, and begins the half if it had not begun."""
        self.stage = _STARTED.get(self.stage, self.stage)
        if self.stage is not Stage.PENALTY_SHOOTOUT:
            self.played += dt

    def is_decided(self, score: dict[Color, int]) -> bool:
        """Whether the score alone ends the match."""
        leader = max(Color, key=score.__getitem__)
        lead = score[leader] - score[leader.other]
        if self.stage is not Stage.PENALTY_SHOOTOUT:
            return score[leader] >= EARLY_END_SCORE and lead >= EARLY_END_LEAD
        rounds = max(SHOOTOUT_ROUNDS, *self.attempts.values())
        return lead > rounds - self.attempts[leader.other] or min(self.attempts.values()) >= LAST_ROUND
