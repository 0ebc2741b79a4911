"""Who takes which role."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from soccer_core.motion import arrival_times
from soccer_core.world import Robot
from strategy_node.analysis.view import View
from strategy_node.roles import Role

LOYALTY = 0.3  # s: a robot seems this much nearer to the role that it has


class Assignment:
    def __init__(self) -> None:
        self._held: dict[object, int] = {}

    def assign(self, view: View, roles: Iterable[Role], robots: Sequence[Robot]) -> list[tuple[Robot, Role]]:
        """Fills the roles in order while robots last, at the least total arrival time."""
        free = {robot.id: robot for robot in robots}
        seen: Counter[object] = Counter()
        filled: dict[object, tuple[Robot, Role]] = {}
        open_roles: dict[object, Role] = {}
        for role in (slot for listed in roles for slot in listed.slots(view)):
            seen[type(role), role.tag] += 1
            key: object = type(role), role.tag, seen[type(role), role.tag]
            if len(open_roles) == len(free):
                break
            if not (bound := role.robot(view)):
                open_roles[key] = role
            elif bound.id in free:
                filled[key] = free.pop(bound.id), role
        if open_roles:
            candidates, keys = list(free.values()), list(open_roles)
            times = arrival_times(candidates, [role.place(view) for role in open_roles.values()], view.limits)
            for row, robot in enumerate(candidates):
                for column, key in enumerate(keys):
                    if self._held.get(key) == robot.id:
                        times[row, column] = 0.85 * times[row, column] - LOYALTY
            # A long run counts for more than two short ones, and an early role for more than a late one.
            costs = (times + 0.2 * times * np.abs(times)) * np.linspace(1.5, 1.0, len(keys))
            for row, column in zip(*linear_sum_assignment(costs), strict=True):
                filled[keys[column]] = candidates[row], open_roles[keys[column]]
        self._held = {key: robot.id for key, (robot, _) in filled.items()}
        return list(filled.values())
