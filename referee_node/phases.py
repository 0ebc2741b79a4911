"""What each of the referee's commands means for one team."""

from soccer_core.game import Phase
from soccer_core.league import Call, Color

_NEUTRAL = {
    Call.HALT: Phase.HALT,
    Call.STOP: Phase.STOP,
    Call.FORCE_START: Phase.RUNNING,
    Call.TIMEOUT_BLUE: Phase.TIMEOUT,
    Call.TIMEOUT_YELLOW: Phase.TIMEOUT,
    Call.GOAL_BLUE: Phase.STOP,
    Call.GOAL_YELLOW: Phase.STOP,
}
_OURS_OR_THEIRS = {
    "PREPARE_KICKOFF": (Phase.PREPARE_OUR_KICKOFF, Phase.PREPARE_THEIR_KICKOFF),
    "PREPARE_PENALTY": (Phase.PREPARE_OUR_PENALTY, Phase.PREPARE_THEIR_PENALTY),
    "DIRECT_FREE": (Phase.OUR_FREE_KICK, Phase.THEIR_FREE_KICK),
    "INDIRECT_FREE": (Phase.OUR_FREE_KICK, Phase.THEIR_FREE_KICK),
    "BALL_PLACEMENT": (Phase.OUR_PLACEMENT, Phase.THEIR_PLACEMENT),
}

# NORMAL_START is missing: it means whatever was prepared.
PHASES = {
    us: _NEUTRAL
    | {
        Call[f"{name}_{team.name}"]: ours if team is us else theirs
        for name, (ours, theirs) in _OURS_OR_THEIRS.items()
        for team in Color
    }
    for us in Color
}
STARTED = {
    Phase.PREPARE_OUR_KICKOFF: Phase.OUR_KICKOFF,
    Phase.PREPARE_THEIR_KICKOFF: Phase.THEIR_KICKOFF,
    Phase.PREPARE_OUR_PENALTY: Phase.OUR_PENALTY,
    Phase.PREPARE_THEIR_PENALTY: Phase.THEIR_PENALTY,
}
KICKOFFS = frozenset({Phase.OUR_KICKOFF, Phase.THEIR_KICKOFF})
KICKS = KICKOFFS | {Phase.OUR_FREE_KICK, Phase.THEIR_FREE_KICK}  # these turn into open play with no new command
OUR_KICKS = frozenset({Phase.OUR_KICKOFF, Phase.OUR_FREE_KICK})
PLACEMENTS = frozenset({Phase.OUR_PLACEMENT, Phase.THEIR_PLACEMENT})
TIMED = KICKS | PLACEMENTS | {Phase.OUR_PENALTY, Phase.THEIR_PENALTY}
