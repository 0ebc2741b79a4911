"""The game controller's broadcast."""

from typing import Any

from soccer_core.geometry import Vec
from soccer_core.league import Call, RefereePacket, Stage, TeamInfo
from soccer_wire import BadPacket
from soccer_wire.packets import MM, check_numbers, parse, text
from soccer_wire.proto.referee_pb2 import Referee

_MICROSECONDS = 1e6
_MOST = 255  # of any count; every message type can hold it
_CALLS = {call.value: call for call in Call}
_STAGES = {stage.value: stage for stage in Stage}


def decode(data: bytes) -> RefereePacket:
    """Returns the referee's packet in metres and seconds. Raises BadPacket."""
    packet = parse(Referee, data, "referee")
    if packet.call not in _CALLS:
        raise BadPacket(f"unknown referee command {packet.call}")
    if packet.stage not in _STAGES:
        raise BadPacket(f"unknown stage {packet.stage}")
    has = packet.HasField
    placement = Vec(packet.placement.x / MM, packet.placement.y / MM) if has("placement") else None
    if placement is not None:
        check_numbers("the ball's placement", *placement)
    return RefereePacket(
        time=packet.time / _MICROSECONDS,
        stage=_STAGES[packet.stage],
        call=_CALLS[packet.call],
        call_counter=packet.call_counter,
        call_time=packet.call_time / _MICROSECONDS,
        blue=_team(packet.blue),
        yellow=_team(packet.yellow),
        blue_defends_positive=packet.blue_defends_positive if has("blue_defends_positive") else None,
        stage_time_left=packet.stage_time_left / _MICROSECONDS if has("stage_time_left") else None,
        action_time_left=packet.action_time_left / _MICROSECONDS if has("action_time_left") else None,
        next_call=_CALLS.get(packet.next_call) if has("next_call") else None,
        placement=placement,
        source=text(packet.source),
    )


def encode(packet: RefereePacket) -> bytes:
    """Returns the bytes that a game controller would send."""
    placement = packet.placement
    return Referee(
        time=_microseconds(packet.time),
        stage=packet.stage,
        call=packet.call,
        call_counter=packet.call_counter % 2**32,
        call_time=_microseconds(packet.call_time),
        blue=_team_fields(packet.blue),
        yellow=_team_fields(packet.yellow),
        blue_defends_positive=packet.blue_defends_positive,
        stage_time_left=_microseconds(packet.stage_time_left),
        action_time_left=_microseconds(packet.action_time_left),
        next_call=packet.next_call,
        placement=None if placement is None else {"x": placement.x * MM, "y": placement.y * MM},
        source=packet.source.encode() or None,
    ).SerializeToString()


def _team(info: Any) -> TeamInfo:
    counts = (info.score, info.keeper, info.max_robots, info.fouls, info.yellow_cards, info.red_cards)
    return TeamInfo(text(info.name), *[min(count, _MOST) for count in counts])


def _team_fields(team: TeamInfo) -> dict[str, object]:
    return team._asdict() | {"name": team.name.encode(), "timeouts": 0, "timeout_time": 0}


def _microseconds(seconds: float | None) -> int | None:
    return None if seconds is None else round(seconds * _MICROSECONDS)
