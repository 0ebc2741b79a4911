"""What the page is told, as JSON on named channels: `world`, `status`, and `layer/NAME` for each watched layer."""

import base64
import json
import math
from typing import Any, NamedTuple

from monitor_node.picture import Layer, Picture
from soccer_core.league import Color
from soccer_core.playback import Playback
from soccer_core.world import Ball, Robot

UNSEEN = 0.25  # a ball that nobody has had for this long is shown as a guess


class Controls(NamedTuple):
    """The state of what the page can steer."""

    stop_held: bool = False
    stop_confirmed: bool = False  # the planner echoes it
    can_move: bool = False
    can_call: bool = False
    playback: Playback | None = None  # None where time cannot be stopped


class Page:
    """Gives each update as text by channel."""

    def __init__(self, picture: Picture) -> None:
        self._picture = picture
        self._shown: dict[str, Layer] = {}

    def frame(self, watched: frozenset[str]) -> dict[str, str]:
        """The world, and the layers that have changed since the last frame."""
        names = watched.intersection(self._picture.offered)
        before, self._shown = self._shown, {name: self._picture.layer(name) for name in names}
        changed = {name: layer for name, layer in self._shown.items() if layer != before.get(name)}
        return {"world": self._world()} | {f"layer/{name}": _layer(layer) for name, layer in changed.items()}

    def status(self, controls: Controls, now: float) -> dict[str, str]:
        picture = self._picture
        status = {
            "game": picture.game,
            "seeing": picture.is_seeing(now),
            "delay": picture.world.delay,
            "play": picture.intents.play,
            "robots": self._roster(now),
            "layers": picture.offered,
            "reports": picture.reports(now),
            "controls": controls,
        }
        return {"status": _json(_plain(status))}

    def _world(self) -> str:
        world, game = self._picture.world, self._picture.game
        roles = {intent.id: intent.role for intent in self._picture.intents.robots}
        robots = [_robot(robot, game.color, roles.get(robot.id, "")) for robot in world.friends]
        robots += [_robot(robot, game.color.other, "") for robot in world.foes]
        return _json(
            {
                "field": _plain(world.field),
                "color": game.color,
                "flipped": game.flipped,
                "robots": robots,
                "ball": world.ball and _ball(world.ball),
            }
        )

    def _roster(self, now: float) -> list[dict[str, object]]:
        """Every robot of ours that is seen or that answers."""
        seen = {robot.id: robot for robot in self._picture.world.friends}
        roles = {intent.id: intent.role for intent in self._picture.intents.robots}
        feedback = self._picture.feedback(now)
        return [
            {
                "id": id,
                "role": roles.get(id, ""),
                "speed": seen[id].velocity.length if id in seen else None,
                "has_ball": id in seen and seen[id].has_ball,
                "feedback": feedback.get(id),
            }
            for id in sorted(seen.keys() | feedback.keys())
        ]


def _robot(robot: Robot, color: Color, role: str) -> dict[str, object]:
    return {
        "color": color,
        "id": robot.id,
        "role": role,
        "position": [_short(robot.position.x), _short(robot.position.y)],
        "heading": _short(robot.heading),
        "has_ball": robot.has_ball,
        "confidence": _short(robot.confidence),
    }


def _ball(ball: Ball) -> dict[str, object]:
    position = [_short(ball.position.x), _short(ball.position.y)]
    return {"position": position, "height": _short(ball.height), "visible": ball.unseen < UNSEEN}


def _layer(layer: Layer) -> str:
    shapes = [
        [shape.figure, shape.color, [(_short(x), _short(y)) for x, y in shape.points], _short(shape.radius), shape.text]
        for shape in layer.shapes
    ]
    heat_maps = [
        {"area": heat.area, "columns": heat.columns, "cells": base64.b64encode(heat.cells).decode()}
        for heat in layer.heat_maps
    ]
    return _json({"shapes": shapes, "heat_maps": heat_maps})


def _plain(value: Any) -> Any:
    """Named tuples as objects, all the way down."""
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return _short(value) if isinstance(value, float) else value


def _short(number: float) -> float | None:
    """To the millimetre. JSON has no word for a number that is not finite."""
    return round(number, 3) if math.isfinite(number) else None


_json = json.JSONEncoder(separators=(",", ":")).encode
