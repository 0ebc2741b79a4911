"""The game controller's operator API: the WebSocket of its own page, which carries protobuf messages as JSON."""

import asyncio
import json
from contextlib import suppress
from typing import Any, NamedTuple

import aiohttp

from soccer_core.league import Color, Stage
from soccer_wire.udp import LOOPBACK

API_PORT = 8081
RETRY_PERIOD = 0.2  # s

Input = dict[str, Any]  # one message to the game controller


class Offer(NamedTuple):
    """Holds one of the "continue actions" that the game controller offers its operator."""

    type: str  # such as ACCEPT_GOAL
    team: str = "UNKNOWN"  # or BLUE or YELLOW
    has_issues: bool = False  # the game controller advises against it


def new_match(division_a: bool, names: dict[Color, str]) -> list[Input]:
    """Returns the inputs that begin a friendly match. It will not continue by itself before `auto_continue`."""
    config = {"division": "DIV_A" if division_a else "DIV_B", "matchType": "FRIENDLY", "firstKickoffTeam": "BLUE"}
    return [
        auto_continue(False),
        {"resetMatch": True},
        {"change": {"updateConfigChange": config}},
        *(_team_state(color, teamName=name) for color, name in names.items()),
        set_ends(blue_defends_positive=False),
    ]


def auto_continue(enabled: bool) -> Input:
    """Returns the input that lets the game controller call placements and restarts by itself, or forbids that."""
    return {"configDelta": {"autoContinue": enabled}}


def set_ends(blue_defends_positive: bool) -> Input:
    """Returns the input that gives each team its end."""
    return _team_state(Color.BLUE, onPositiveHalf=blue_defends_positive)


def set_stage(stage: Stage) -> Input:
    """Returns the input that moves the match on to a stage, which also halts it."""
    return {"change": {"changeStageChange": {"newStage": stage.name}}}


def proceed(offer: Offer) -> Input:
    """Returns the input that takes a continue action."""
    return {"continueAction": {"type": offer.type, "forTeam": offer.team}}


def _team_state(team: Color, **values: object) -> Input:
    return {"change": {"updateTeamStateChange": {"forTeam": team.name, **values}}}


class ControllerLink:
    """Keeps a connection to the game controller on this machine. Run `serve` as a task."""

    def __init__(self, port: int) -> None:
        self.offers: list[Offer] = []
        self.url = f"ws://{LOOPBACK}:{port}/api/control"
        self._socket: aiohttp.ClientWebSocketResponse | None = None

    @property
    def is_connected(self) -> bool:
        """Whether inputs can be sent."""
        return self._socket is not None and not self._socket.closed

    async def send(self, message: Input) -> None:
        """Sends an input, unless the connection is down."""
        if self._socket is not None:
            with suppress(aiohttp.ClientError, OSError):
                await self._socket.send_json(message)

    async def serve(self) -> None:
        """Connects, reconnects, and keeps `offers` up to date, until it is cancelled."""
        async with aiohttp.ClientSession() as session:
            while True:
                with suppress(aiohttp.ClientError, OSError):
                    async with session.ws_connect(self.url, max_msg_size=0) as self._socket:
                        async for message in self._socket:
                            self._read(message.data)
                await asyncio.sleep(RETRY_PERIOD)

    def _read(self, text: str) -> None:
        with suppress(ValueError, TypeError, KeyError):  # most outputs carry something else
            actions = json.loads(text)["gcState"]["continueActions"]
            self.offers = [Offer(each["type"], each["forTeam"], bool(each["continuationIssues"])) for each in actions]
