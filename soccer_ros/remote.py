"""Calls the services of other nodes, and reads and sets their parameters, without ever waiting for one of them."""

from collections.abc import Callable
from typing import Any

from rclpy.node import Node
from rclpy.parameter import Parameter, parameter_value_to_python
from rclpy.parameter_client import AsyncParameterClient

import soccer.srv
from soccer_core.parameter_files import ROS_OWN
from soccer_core.settings import BadInput, Setting, choose

_CHOICES = "one of "  # how `declare` leads the list of choices in a descriptor
_INTEGER_BITS = 63  # besides the sign, in a ROS parameter


def parameter_value(message: Any) -> Any:
    """Returns what a ParameterValue holds, in the types of `Setting.default`."""
    value = parameter_value_to_python(message)
    return value if isinstance(value, bool | int | float | str | None) else tuple(value)


class RemoteService:
    """A client of one of our services, such as "GiveCall", whose response has the fields `accepted` and `reason`."""

    def __init__(self, node: Node, kind: str, name: str, refused: Callable[[str], object]) -> None:
        self._kind, self._refused = getattr(soccer.srv, kind), refused
        self._client = node.create_client(self._kind, name)

    @property
    def is_ready(self) -> bool:
        """Whether a node offers the service."""
        return self._client.service_is_ready()

    def call(self, **fields: object) -> None:
        """Sends a request. If that is not accepted, `refused` is called with the reason."""
        self._client.call_async(self._kind.Request(**fields)).add_done_callback(self._on_answer)

    def _on_answer(self, answer: Any) -> None:
        if not answer.result().accepted:
            self._refused(answer.result().reason)


class RemoteParameters:
    """Keeps a copy of the parameters that can be changed, by node, and calls `changed` whenever that is renewed."""

    def __init__(self, node: Node, changed: Callable[[], object]) -> None:
        self.settings: dict[str, list[Setting]] = {}  # each with its present value as the default
        self._node, self._changed = node, changed
        self._clients: dict[str, Any] = {}
        self._current: set[str] = set()

    def refresh(self) -> None:
        """Asks each node whose copy is missing or out of date. Call it regularly, since a request can be lost."""
        graph = self._node.get_node_names_and_namespaces()
        for name in {name for name, namespace in graph if namespace == self._node.get_namespace()} - self._current:
            if name not in self._clients:
                self._clients[name] = AsyncParameterClient(self._node, name)
            if self._clients[name].services_are_ready():
                self._read(name)

    def forget(self) -> None:
        """Marks every copy as out of date."""
        self._current.clear()

    def hear_event(self, event: Any) -> None:
        """Marks the copy of the node that sent this ParameterEvent as out of date."""
        self._current.discard(event.node.removeprefix(f"{self._node.get_namespace()}/"))

    def set(self, node: str, name: str, typed: str, refused: Callable[[str], object]) -> None:
        """Asks a node to take a value as a person typed it. Calls `refused` with the reason if it is not taken."""
        try:
            node = choose(node, self.settings, "node")
            known = {each.name: each for each in self.settings[node]}
            setting = known[choose(name, known, "parameter")]
            value = setting.parse(typed)
            if isinstance(value, int) and value.bit_length() > _INTEGER_BITS:
                raise BadInput(f"{typed} is too large for {setting.name}")
            if not self._clients[node].services_are_ready():
                raise BadInput(f"{node} does not answer")
        except BadInput as error:
            refused(str(error))
            return

        def on_answer(answer: Any) -> None:
            if not (result := answer.result().results[0]).successful:
                refused(result.reason)
            self._read(node)

        parameter = Parameter(setting.name, value=list(value) if isinstance(value, tuple) else value)
        self._clients[node].set_parameters([parameter], on_answer)

    def _read(self, node: str) -> None:
        """Asks for the names, then their descriptions, then their values."""
        client = self._clients[node]

        def on_names(answer: Any) -> None:
            names = [name for name in answer.result().result.names if not name.startswith(ROS_OWN)]
            client.describe_parameters(names, on_descriptors)

        def on_descriptors(answer: Any) -> None:
            writable = [each for each in answer.result().descriptors if not each.read_only]
            client.get_parameters([each.name for each in writable], lambda values: on_values(writable, values))

        def on_values(descriptors: list[Any], answer: Any) -> None:
            self.settings[node] = list(map(_setting, descriptors, answer.result().values))
            self._current.add(node)
            self._changed()

        client.list_parameters(callback=on_names)


def _setting(descriptor: Any, value: Any) -> Setting:
    ranges = [*descriptor.floating_point_range, *descriptor.integer_range]
    within = (ranges[0].from_value, ranges[0].to_value) if ranges else None
    constraints = descriptor.additional_constraints
    choices = tuple(constraints.removeprefix(_CHOICES).split(", ")) if constraints.startswith(_CHOICES) else ()
    return Setting(descriptor.name, parameter_value(value), descriptor.description, "", within, choices, fixed=False)
