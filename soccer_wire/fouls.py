"""The fouls that the game controller's broadcast names."""

from typing import NamedTuple

from soccer_core.geometry import Vec
from soccer_core.league import Color
from soccer_wire.packets import check_numbers, color, parse
from soccer_wire.proto.fouls_pb2 import RefereeEvents


class CalledFoul(NamedTuple):
    """Holds one team's foul. Packets repeat it until play resumes, and the repeats compare equal."""

    kind: str  # a name from fouls.proto
    team: Color
    robot: int | None = None
    place: Vec | None = None
    identity: tuple[bytes, int] = (b"", 0)  # the event's id and creation time, which older game controllers omit


def decode(data: bytes) -> list[CalledFoul]:
    """Returns the fouls in a referee packet. A drawn crash gives one for each team. Raises BadPacket."""
    fouls = []
    for event in parse(RefereeEvents, data, "referee", whole=False).events:
        if kind := event.WhichOneof("foul"):
            given = {field.name: value for field, value in getattr(event, kind).ListFields()}
            place = Vec(given["place"].x, given["place"].y) if "place" in given else None
            check_numbers("a foul's place", *(place or ()))
            if kind == "crash_drawn":
                robots = {team: given.get(team.value) for team in Color}
            else:
                robots = {color(given.get("team", 0)): given.get("robot")}
            fouls += [CalledFoul(kind, *culprit, place, (event.id, event.created)) for culprit in robots.items()]
    return fouls
