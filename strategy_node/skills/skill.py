"""`@skill` marks a function as a skill, so that the browser can say which ones a robot is using."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from soccer_core.orders import Intent

Skill = TypeVar("Skill", bound=Callable[..., Intent])


def skill(function: Skill) -> Skill:
    """Notes each call in the view. The function takes the view and a robot first, and returns an intent."""
    name = function.__name__

    @wraps(function)
    def noted(*arguments: Any, **options: Any) -> Intent:
        intent = function(*arguments, **options)
        if arguments:
            arguments[0].skills_used.append((intent.id, name))
        return intent

    return cast(Skill, noted)
