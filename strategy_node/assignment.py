"""Who takes which role."""

from collections import Counter
from collections.abc import Iterable, Sequence

from scipy.optimize import linear_sum_assignment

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
        candidates, keys = list(free.values()), list(open_roles)
        costs = [
            self._costs(view, candidates, key, open_roles[key], 1.5 - index / (2 * len(keys)))
            for index, key in enumerate(keys)
        ]
        if costs:
            for row, column in zip(*linear_sum_assignment(costs), strict=True):
                filled[keys[row]] = candidates[column], open_roles[keys[row]]
        self._held = {key: robot.id for key, (robot, _) in filled.items()}
        return list(filled.values())

    def _costs(self, view: View, robots: list[Robot], key: object, role: Role, weight: float) -> list[float]:
        """A long run counts for more than two short ones, and an early role for more than a late one."""
        place, holder = role.place(view), self._held.get(key)
        times = [view.arrival(robot, place) for robot in robots]
        times = [
            0.85 * time - LOYALTY if robot.id == holder else time for robot, time in zip(robots, times, strict=True)
        ]
        return [weight * (time + 0.2 * time * abs(time)) for time in times]
