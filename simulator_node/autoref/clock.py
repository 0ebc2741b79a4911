"""The stages of a match: two halves, and a shoot-out if one is wanted."""

from soccer_core.league import Color, Stage

RUNAWAY_SCORE, RUNAWAY_LEAD = 10, 2  # end a match early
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
        """In this half."""
        if self.stage > Stage.NORMAL_SECOND_HALF:
            return None
        return self._duration / (2 if self.stage < Stage.NORMAL_HALF_TIME else 1) - self.played

    @property
    def half_is_over(self) -> bool:
        left = self.time_left
        return left is not None and left <= 0

    def run(self, dt: float) -> None:
        self.stage = _STARTED.get(self.stage, self.stage)
        if self.stage is not Stage.PENALTY_SHOOTOUT:
            self.played += dt

    def is_decided(self, score: dict[Color, int]) -> bool:
        """Whether the score alone ends the match."""
        leader = max(Color, key=score.__getitem__)
        lead = score[leader] - score[leader.other]
        if self.stage is not Stage.PENALTY_SHOOTOUT:
            return score[leader] >= RUNAWAY_SCORE and lead >= RUNAWAY_LEAD
        rounds = max(SHOOTOUT_ROUNDS, *self.attempts.values())
        return lead > rounds - self.attempts[leader.other] or min(self.attempts.values()) >= LAST_ROUND
