"""`@skill` marks a function as a skill, so that the browser can say which ones a robot is using."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from soccer_core.orders import Intent
from soccer_core.world import Robot
from strategy_node.analysis.view import View

Skill = TypeVar("Skill", bound=Callable[..., Intent])


def skill(function: Skill) -> Skill:
    """Notes each call in the view. The function takes the view and a robot first, and returns an intent."""
    name = function.__name__

    @wraps(function)
    def noted(view: View, robot: Robot, *arguments: Any, **options: Any) -> Intent:
        view.skills_used.append((robot.id, name))
        return function(view, robot, *arguments, **options)

    return cast(Skill, noted)
