"""Reads a bag from end to end for the incidents on its timeline."""

from collections.abc import Iterator
from typing import Any

from soccer_core.timeline import Incident, IncidentFinder, IncidentKind
from soccer_match.bags.recording import Recording
from soccer_ros import topics
from soccer_ros.remote import parameter_value

STRETCH = 1.0  # s of the bag that are read at a time
SAMPLE_PERIOD = 0.045  # s between the worlds that are looked at: every third at 60 Hz


def survey(recording: Recording, finder: IncidentFinder) -> Iterator[None]:
    """Shows the whole recording to `finder`, and yields after each stretch, so that the caller stays responsive."""
    for stretch in recording.stretches(STRETCH):
        for time, game in recording.read(topics.GAME_STATE, *stretch):
            finder.see_game(time, game)
        for time, world in recording.read(topics.WORLD, *stretch, period=SAMPLE_PERIOD):
            finder.see_world(time, world, recording.game(time))
        for time, held in recording.read(topics.EMERGENCY_STOP, *stretch):
            finder.see_faults(time, ["Emergency stop"] * held)
        for time, message in recording.read(topics.DIAGNOSTICS, *stretch):
            finder.see_faults(time, _problems(message, recording.namespace))
        for time, event in recording.read(topics.PARAMETER_EVENTS, *stretch):
            for change in _changes(event, recording.namespace):
                finder.add(Incident(time, IncidentKind.PARAMETER, change))
        yield


def _problems(diagnostics: Any, namespace: str) -> Iterator[str]:
    """Yields each problem that one of the team's nodes reported, led by the name of the node or of its part."""
    for status in diagnostics.status:
        if status.hardware_id == namespace and status.level != status.OK:
            name = status.name.removeprefix(f"{namespace}/").rpartition(": ")[2]
            yield f"{name.capitalize()}: {status.message}"


def _changes(event: Any, namespace: str) -> Iterator[str]:
    """Yields a line for each parameter that was changed on one of the team's nodes."""
    if event.node.startswith(f"{namespace}/"):
        for parameter in event.changed_parameters:
            yield f"{event.node.removeprefix(f'{namespace}/')}: {parameter.name} = {parameter_value(parameter.value)}"
