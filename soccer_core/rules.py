"""The rule book's numbers. Distances from a robot start at its rim."""

from soccer_core.field import Field

BALL_DISTANCE = 0.5  # in a stoppage, at their restarts, and from the placement lane
AREA_DISTANCE = 0.2  # from their defense area, in a stoppage and at free kicks
PENALTY_DISTANCE = 1.0  # behind the ball, for all but the kicker and the keeper
STOP_SPEED = 1.5
CRASH_SPEED = 1.5  # closing speed along the line between two robots
BALL_SPEED = 6.5
DRIBBLE_DISTANCE = 1.0
IN_PLAY_DISTANCE = 0.05  # a restart has been taken once the ball has moved this far
PLACEMENT_TOLERANCE = 0.15
KICKOFF_TIME = 10.0
PENALTY_TIME = 10.0

TOP_KICK_SPEED = BALL_SPEED - 0.4  # the most that we ask for, since no kicker is exact


def action_time(field: Field) -> float:
    """The time allowed for a free kick, for the ball in a defense area, and for play without progress."""
    return 5.0 if field.is_division_a else 10.0
