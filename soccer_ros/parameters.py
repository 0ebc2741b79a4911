"""Declares a settings dataclass as ROS parameters."""

import copy
from typing import TypeVar

from rcl_interfaces.msg import FloatingPointRange, IntegerRange, ParameterDescriptor, SetParametersResult
from rclpy.node import Node
from rclpy.parameter import Parameter

from soccer_core.parameter_files import ROS_OWN, configured
from soccer_core.settings import BadInput, Setting, assign, describe
from soccer_ros import graph

S = TypeVar("S")


def declare(node: Node, settings_class: type[S]) -> S:
    """Returns settings that follow the node's parameters: a change is checked, then made in place. Raises BadInput."""
    # rclpy ignores a mistyped name and refuses 3 for 3.0, so we read what the node was started with ourselves.
    given = {name: each.value for name, each in node._parameter_overrides.items() if not name.startswith(ROS_OWN)}
    settings = configured(settings_class, _without_other_nodes(given, settings_class))
    known = {each.name: each for each in describe(settings)}
    declarations = [(name, _ros_value(each.default), _descriptor(each)) for name, each in known.items()]
    node.declare_parameters("", declarations, ignore_override=True)

    def apply(parameters: list[Parameter], target: S = settings) -> None:
        for parameter in parameters:
            if parameter.name in known:
                assign(target, parameter.name, parameter.value)

    def check(parameters: list[Parameter]) -> SetParametersResult:
        try:
            apply(parameters, copy.copy(settings))
        except BadInput as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    def tidy(parameters: list[Parameter]) -> list[Parameter]:
        return [_tidied(each, known[each.name]) if each.name in known else each for each in parameters]

    node.add_pre_set_parameters_callback(tidy)
    node.add_on_set_parameters_callback(check)
    node.add_post_set_parameters_callback(apply)
    return settings


def _without_other_nodes(given: dict[str, object], settings_class: type) -> dict[str, object]:
    """Returns `given` less the parameters of our other nodes, which a file's `/**` section hands to every node."""
    foreign = given.keys() - {each.name for each in describe(settings_class())}
    if not foreign:
        return given
    members = (*graph.CONTROL, *graph.AROUND, *graph.ON_ROBOT)
    foreign &= {each.name for member in members for each in describe(member.settings_class())}
    return {name: value for name, value in given.items() if name not in foreign}


def _ros_value(value: object) -> object:
    return list(value) if isinstance(value, tuple) else value


def _tidied(parameter: Parameter, setting: Setting) -> Parameter:
    """Returns the parameter with 3 as 3.0 and "Blue" as "blue". A bad value stays, for later checks to refuse."""
    try:
        value = setting.parse(parameter.value)
    except BadInput:
        return parameter
    return Parameter(parameter.name, value=_ros_value(value))


def _descriptor(setting: Setting) -> ParameterDescriptor:
    """Returns the parameter's help and range, from which rqt_reconfigure makes a slider."""
    descriptor = ParameterDescriptor(
        description=f"{setting.help} ({setting.unit})" if setting.unit else setting.help,
        additional_constraints=f"one of {', '.join(setting.choices)}" if setting.choices else "",
        read_only=setting.fixed,
    )
    if setting.within:
        low, high = setting.within
        if isinstance(setting.default, float):
            descriptor.floating_point_range = [FloatingPointRange(from_value=float(low), to_value=float(high))]
        elif isinstance(setting.default, int):
            descriptor.integer_range = [IntegerRange(from_value=int(low), to_value=int(high), step=1)]
    return descriptor
