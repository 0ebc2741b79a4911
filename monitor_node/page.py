"""What the page is told, as JSON on named channels.

Every page gets `world`, `status`, `timeline` and `picture`, but `layer/NAME` and `panel/NAME` only if it watches them.
"""

import base64
import json
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from monitor_node.requests import Panel
from monitor_node.state import Answers, Layer, MonitorState
from soccer_core.geometry import Vec
from soccer_core.league import Color
from soccer_core.orders import Intent, Intents
from soccer_core.settings import Setting
from soccer_core.world import Ball, Robot
from soccer_ros.arguments import written

UNSEEN = 0.25  # s; a ball that nobody has had for this long is shown as a guess
MAX_LAG = 0.25  # s by which an answer may be older than the world, while time runs


class Controls(NamedTuple):
    """The state of what the page can steer."""

    stop_held: bool = False
    stop_confirmed: bool = False  # the planner echoes it
    can_move: bool = False
    can_call: bool = False
    is_replay: bool = False
    faults: tuple[str, ...] = ()  # those that a robot can be given on this field
    driven: tuple[int, ...] = ()  # the robots that a page has taken out of the play


class Page:
    """Gives each update as text by channel."""

    def __init__(self, state: MonitorState) -> None:
        self._state = state
        self._shown: dict[str, Layer] = {}

    def frame(self, watched: frozenset[str], panels: frozenset[Panel] = frozenset()) -> dict[str, str]:
        """Returns the world, the panels that follow it, and the layers that have changed since the last frame."""
        state = self._state
        names = watched.intersection(state.offered)
        before, self._shown = self._shown, {name: state.layer(name) for name in names}
        texts = {f"layer/{name}": _layer(layer) for name, layer in self._shown.items() if layer != before.get(name)}
        if Panel.REASONS in panels:
            texts["panel/reasons"] = _json(self._reasons(state.intents, state.answers))
        if Panel.TODAY in panels:
            intents = state.todays_answers.intents
            texts["panel/today"] = _json(self._reasons(intents, state.todays_answers) if self._fits(intents) else None)
        if Panel.PLOTS in panels:
            texts["panel/plots"] = _json(self._samples())
        return {"world": self._world()} | texts

    def status(self, controls: Controls, now: float) -> dict[str, str]:
        """Returns all that changes slowly: the game, our robots, the nodes' diagnostics and the controls."""
        state = self._state
        status = {
            "game": state.game,
            "seeing": state.is_seeing(now),
            "delay": state.world.delay,
            "play": state.intents.play,
            "robots": self._roster(now),
            "layers": state.offered,
            "reports": state.diagnostics(now),
            "controls": controls,
            "playback": state.playback,
            "paused": state.is_paused,
        }
        return {"status": _json(_plain(status))}

    def timeline(self) -> dict[str, str]:
        """Returns the timeline, with its times unrounded, so that a jump to an incident reaches its very frame."""
        timeline = self._state.timeline
        return {"timeline": _json(timeline and timeline._asdict())}

    def _world(self) -> str:
        world, game = self._state.world, self._state.game
        roles = {intent.id: intent.role for intent in self._state.intents.robots}
        robots = [_robot(robot, game.color, roles.get(robot.id, "")) for robot in world.friends]
        robots += [_robot(robot, game.color, "parked") for robot in world.parked]
        robots += [_robot(robot, game.color.other, "") for robot in world.foes]
        return _json(
            {
                "field": _plain(world.field),
                "color": game.color,
                "flipped": game.flipped,
                "robots": robots,
                "ball": world.ball and _ball(world.ball),
                "region": _plain(world.region),
                "broken": [health.id for health in world.health],
            }
        )

    def _roster(self, now: float) -> list[dict[str, object]]:
        """Returns a row for every robot of ours that is seen, that answers, or that has something wrong."""
        seen = {robot.id: robot for robot in self._state.world.friends}
        health = {each.id: each for each in self._state.world.health}
        roles = {intent.id: intent.role for intent in self._state.intents.robots}
        feedback = self._state.feedback(now)
        return [
            {
                "id": id,
                "role": roles.get(id, ""),
                "speed": seen[id].velocity.length if id in seen else None,
                "has_ball": id in seen and seen[id].has_ball,
                "feedback": feedback.get(id),
                "health": health.get(id),
            }
            for id in sorted(seen.keys() | feedback.keys() | health.keys())
        ]

    def _reasons(self, intents: Intents, answers: Answers) -> dict[str, object]:
        """Returns the play, and for each robot what it was to do and why."""
        reasonings = {each.id: each for each in answers.decision.robots} if self._fits(answers.decision) else {}
        plans = {each.id: each for each in answers.plans.robots} if self._fits(answers.plans) else {}
        robots = {}
        for intent in (*map(Intent, plans), *intents.robots):  # a robot that is driven by hand has only a plan
            reasoning, plan = reasonings.get(intent.id), plans.get(intent.id)
            robots[intent.id] = {
                "role": intent.role,
                "target": intent.target,
                "kick": intent.kick,
                "skill": reasoning and reasoning.skill,
                "options": reasoning.options if reasoning else (),
                "route": plan.route if plan else (),
                "held_back_by": plan and plan.held_back_by,
            }
        return {"play": intents.play, "robots": _plain(robots)}

    def _fits(self, answer: Any) -> bool:
        """Returns whether an answer belongs to the world that is shown. In a paused bag it must be that very world."""
        state = self._state
        return abs(answer.time - state.world.time) <= (0.0 if state.is_paused and state.is_recorded else MAX_LAG)

    def _samples(self) -> dict[str, object]:
        """Returns one sample of everything that can be plotted."""
        world = self._state.world
        return {
            "time": _short(world.time),
            "seen": {robot.id: _short(robot.velocity.length) for robot in world.friends},
            "commanded": {command.id: _short(command.velocity.length) for command in self._state.commands.obeyed},
            "numbers": [[name, value if math.isfinite(value) else None] for name, value in self._state.numbers.items()],
        }


def parameters(settings: Mapping[str, list[Setting]]) -> dict[str, str]:
    """Returns the parameters that can be changed, by node, each with its value as a person would type it."""
    rows = [
        {"node": node, "name": each.name, "value": written(each.default), "help": each.help}
        | {"within": each.within, "choices": ("true", "false") if isinstance(each.default, bool) else each.choices}
        for node in sorted(settings)
        for each in settings[node]
    ]
    return {"panel/parameters": _json(_plain(rows))}


def download(name: str, text: str) -> dict[str, str]:
    """Returns a file for the browser to save."""
    return {"download": _json({"name": name, "text": text})}


def picture(jpeg: bytes) -> dict[str, str]:
    """Returns a picture of the humanoids, for the page to show beside the field."""
    return {"picture": _json(base64.b64encode(jpeg).decode())}


def notice(text: str) -> dict[str, str]:
    """Returns a line for the page to show for a moment."""
    return {"notice": _json(text)}


def _robot(robot: Robot, color: Color, role: str) -> dict[str, object]:
    return {
        "color": color,
        "id": robot.id,
        "role": role,
        "position": _point(robot.position),
        "heading": _short(robot.heading),
        "has_ball": robot.has_ball,
        "confidence": _short(robot.confidence),
    }


def _ball(ball: Ball) -> dict[str, object]:
    return {"position": _point(ball.position), "height": _short(ball.height), "visible": ball.unseen < UNSEEN}


def _layer(layer: Layer) -> str:
    shapes = [
        [shape.figure, shape.color, list(map(_point, shape.points)), _short(shape.radius), shape.text]
        for shape in layer.shapes
    ]
    heat_maps = [
        {"area": heat.area, "columns": heat.columns, "cells": base64.b64encode(heat.cells).decode()}
        for heat in layer.heat_maps
    ]
    return _json({"shapes": shapes, "heat_maps": heat_maps})


def _plain(value: Any) -> Any:
    """Returns a value as JSON holds it, all the way down: a point as a pair, and another named tuple as an object."""
    if isinstance(value, Vec):
        return _point(value)
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return _short(value) if isinstance(value, float) else value


def _point(point: Vec) -> list[float | None]:
    return [_short(point.x), _short(point.y)]


def _short(number: float) -> float | None:
    """Returns a number rounded to three decimals, or None if it is not finite, for which JSON has no word."""
    return round(number, 3) if math.isfinite(number) else None


_json = json.JSONEncoder(separators=(",", ":")).encode
