"""Who takes which role."""

import math
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from soccer_core.jit import kernel
from soccer_core.world import Robot
from strategy_node.analysis.arrival import drive_times
from strategy_node.analysis.constants import Constants
from strategy_node.analysis.hungarian import cheapest_columns
from strategy_node.analysis.situation import Array
from strategy_node.analysis.view import View
from strategy_node.roles import Role

RoleKey = tuple[type, Hashable, int]  # class, tag, and the count of like roles before it: the same in the next cycle


class Assignment:
    """Gives roles to robots. It solves anew once in each analysis period, and whenever the roles or robots change."""

    def __init__(self) -> None:
        self.holders: dict[RoleKey, int] = {}  # the id of the robot that has each role
        self.stalled_roles: dict[int, RoleKey | None] = {}  # the role in which each stalled robot got nowhere
        self._period_number = math.nan

    def assign(self, view: View, roles: Iterable[Role], robots: Sequence[Robot]) -> list[tuple[Robot, Role]]:
        """Fills the roles in order while robots last. Those that name no robot share the rest at the least cost."""
        free = {robot.id: robot for robot in robots}
        counts: dict[tuple[type, Hashable], int] = {}
        filled: dict[RoleKey, tuple[Robot, Role]] = {}
        open_roles: dict[RoleKey, Role] = {}
        for role in (slot for listed in roles for slot in listed.slots(view)) if free else ():
            kind = type(role), role.tag
            count = counts[kind] = counts.get(kind, -1) + 1
            if not (named := role.robot(view)):
                open_roles[(*kind, count)] = role
            elif named.id in free:
                filled[(*kind, count)] = free.pop(named.id), role
            if len(open_roles) == len(free):
                break
        if self._period_number != view.period_number or {*map(self.holders.get, open_roles)} != free.keys():
            self.holders = self._solve(view, open_roles, list(free.values()))
            self._period_number = view.period_number
        for key, role in open_roles.items():
            filled[key] = free[self.holders[key]], role
        self.holders = {key: robot.id for key, (robot, _) in filled.items()}
        return list(filled.values())

    def _solve(self, view: View, roles: dict[RoleKey, Role], robots: list[Robot]) -> dict[RoleKey, int]:
        """Solves the linear assignment problem, and returns each role's robot."""
        keys = list(roles)
        times = drive_times(view, robots, [role.place(view) for role in roles.values()])
        if view.world.health or view.stalled or self.stalled_roles:
            times += self._handicaps(view, roles, robots)
        ids = np.array([robot.id for robot in robots], np.int64)
        holders = np.array([self.holders.get(key, -1) for key in keys], np.int64)
        columns = cheapest_columns(_costs(times, ids, holders, view.constants))
        return {key: robots[column].id for key, column in zip(keys, columns, strict=True)}

    def _handicaps(self, view: View, roles: dict[RoleKey, Role], robots: list[Robot]) -> Array:
        """Returns the seconds added to each time [robot, role], for lacking an ability or for having stalled in it."""
        held = {id: key for key, id in self.holders.items()}
        self.stalled_roles = {id: self.stalled_roles.get(id, held.get(id)) for id in view.stalled}
        handicaps = np.zeros((len(robots), len(roles)))
        for row, robot in enumerate(robots):
            for column, (key, role) in enumerate(roles.items()):
                handicaps[row, column] += view.settings.ability.unsuited_cost * (not role.suits(view.health(robot)))
                handicaps[row, column] += view.settings.progress.penalty * (self.stalled_roles.get(robot.id) == key)
        return handicaps


@kernel
def _costs(times: Array, ids: np.ndarray, holders: np.ndarray, constants: Constants) -> Array:
    """Returns the cost of each role for each robot, w (t + k t |t|), from the arrival times t [robot, role].

    The square makes one long run cost more than two short ones, and the weight w serves early roles first.
    """
    settings = constants[0].assignment
    costs = np.empty((len(holders), len(ids)))
    for role in range(len(holders)):
        priority = 1 + settings.priority_weight * (1 - role / len(holders))
        for robot in range(len(ids)):
            time = times[robot, role]
            if ids[robot] == holders[role]:
                time = settings.kept_share * time - settings.hysteresis
            costs[role, robot] = priority * (time + settings.square_weight * time * abs(time))
    return costs
