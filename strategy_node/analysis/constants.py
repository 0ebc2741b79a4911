"""The field, the limits and the weights, packed as one argument for the strategy's kernels."""

from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from soccer_core.field import Field
from soccer_core.four_stages import FourStages
from soccer_core.models import Limits
from soccer_core.records import boxed
from soccer_core.world import World
from strategy_node.settings import ROBOT_TIMES, RobotShape, StrategySettings
from strategy_node.weights import kicks, methods, positions


class KernelSettings(NamedTuple):
    """The groups that kernels read, under the names that they have in `StrategySettings`."""

    field: Field
    limits: Limits
    robot_time: int  # its index in ROBOT_TIMES
    robot: RobotShape
    action: kicks.ActionSettings
    shot: kicks.ShotSettings
    pass_: kicks.PassSettings
    pass_map: kicks.PassMapSettings
    foe: kicks.FoeSettings
    chase: positions.ChaseSettings
    opening: positions.OpeningSettings
    defense: positions.DefenseSettings
    keeper: positions.KeeperSettings
    assignment: positions.AssignmentSettings
    route: methods.RouteSettings
    four_stages: FourStages  # a group with its fields


Constants = Sequence[KernelSettings]  # of one item, so a kernel reads `constants[0].field.length`

_groups = attrgetter(*KernelSettings._fields[3:])


def pack(world: World, settings: StrategySettings) -> Constants:
    """Returns the constants of one cycle."""
    robot_time = ROBOT_TIMES.index(settings.robot_time)
    return boxed(KernelSettings._make((world.field, world.limits, robot_time, *_groups(settings))))
