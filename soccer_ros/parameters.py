"""A settings dataclass as ROS parameters."""

import copy
from typing import TypeVar

from rcl_interfaces.msg import FloatingPointRange, IntegerRange, ParameterDescriptor, SetParametersResult
from rclpy.node import Node
from rclpy.parameter import Parameter

from soccer_core.parameter_files import ROS_OWN, configured
from soccer_core.settings import BadInput, Setting, assign, describe

S = TypeVar("S")


def declare(node: Node, settings_class: type[S]) -> S:
    """Returns settings that follow the node's parameters: a change is checked, then made in place. Raises BadInput."""
    # rclpy ignores a mistyped name and refuses 3 for 3.0, so we read what the node was started with ourselves.
    given = {name: each.value for name, each in node._parameter_overrides.items() if not name.startswith(ROS_OWN)}
    settings = configured(settings_class, given)
    known = {each.name: each for each in describe(settings)}
    for each in known.values():
        value = list(each.default) if isinstance(each.default, tuple) else each.default
        node.declare_parameter(each.name, value, _descriptor(each), ignore_override=True)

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


def _tidied(parameter: Parameter, setting: Setting) -> Parameter:
    """3 as 3.0 and "Blue" as "blue". A bad value stays as it is, for the checks that follow to refuse."""
    try:
        value = setting.parse(parameter.value)
    except BadInput:
        return parameter
    return Parameter(parameter.name, value=list(value) if isinstance(value, tuple) else value)


def _descriptor(setting: Setting) -> ParameterDescriptor:
    """With a range, rqt_reconfigure shows a slider."""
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
