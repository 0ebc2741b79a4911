"""The rule book's numbers. Distances from a robot start at its rim."""

from soccer_core.field import Field

BALL_DISTANCE = 0.5  # in a stoppage, at their restarts, and from the placement lane
AREA_DISTANCE = 0.2  # from their defense area, in a stoppage and at free kicks
PENALTY_DISTANCE = 1.0  # behind the ball, for all but the kicker and the keeper
STOP_SPEED = 1.5  # a robot's speed limit during STOP
CRASH_SPEED = 1.5  # closing speed along the line between two robots
BALL_SPEED = 6.5  # the fastest legal kick
DRIBBLE_DISTANCE = 1.0  # the farthest that a robot may dribble the ball
IN_PLAY_DISTANCE = 0.05  # a restart has been taken once the ball has moved this far
PLACEMENT_TOLERANCE = 0.15  # from a placed ball to its target
KICKOFF_TIME = 10.0  # allowed for taking a kick-off
PENALTY_TIME = 10.0  # allowed for scoring from a penalty kick

KICK_SPEED_MARGIN = 0.4  # ours, not the rule book's: no kicker is exact
TOP_KICK_SPEED = BALL_SPEED - KICK_SPEED_MARGIN  # the most that we ask for


def action_time(field: Field) -> float:
    """Returns the time allowed for a free kick, for the ball in a defense area, and for play without progress."""
    return 5.0 if field.is_division_a else 10.0
