"""The roles that plays are made of."""

from strategy_node.roles.attack import Forward, Receiver, Striker, Supporter
from strategy_node.roles.defense import Block, Keeper, Mark, Tackler, Wall
from strategy_node.roles.restarts import PenaltyTaker, Placer, StandBy
from strategy_node.roles.role import Role, Stand

__all__ = [
    "Block",
    "Forward",
    "Keeper",
    "Mark",
    "PenaltyTaker",
    "Placer",
    "Receiver",
    "Role",
    "Stand",
    "StandBy",
    "Striker",
    "Supporter",
    "Tackler",
    "Wall",
]
