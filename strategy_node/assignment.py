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
        self._beat = np.nan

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
        if self._beat != view.beat or {*map(self._held.get, open_roles)} != free.keys():
            self._held, self._beat = self._match(view, open_roles, list(free.values())), view.beat
        filled |= {key: (free[self._held[key]], role) for key, role in open_roles.items()}
        self._held = {key: robot.id for key, (robot, _) in filled.items()}
        return list(filled.values())

    def _match(self, view: View, roles: dict[object, Role], robots: list[Robot]) -> dict[object, int]:
        """A long run counts for more than two short ones, and an early role for more than a late one."""
        keys = list(roles)
        times = arrival_times(robots, [role.place(view) for role in roles.values()], view.limits).T
        for row, key in enumerate(keys):
            for column, robot in enumerate(robots):
                if robot.id == self._held.get(key):
                    times[row, column] = 0.85 * times[row, column] - LOYALTY
        weights = 1.5 - np.arange(len(keys)) / (2 * len(keys) or 1)
        rows, columns = linear_sum_assignment(weights[:, None] * (times + 0.2 * times * abs(times)))
        return {keys[row]: robots[column].id for row, column in zip(rows, columns, strict=True)}
