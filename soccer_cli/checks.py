"""Keeps the released import path of `soccer_match.checks` working."""

from soccer_match.checks import (
    Kind,
    ball_near,
    goal,
    happens,
    has_ball,
    never,
    no_foul,
    no_goal,
    no_goal_against,
    robot_near,
    touches_ball,
)

__all__ = [
    "Kind",
    "ball_near",
    "goal",
    "happens",
    "has_ball",
    "never",
    "no_foul",
    "no_goal",
    "no_goal_against",
    "robot_near",
    "touches_ball",
]
