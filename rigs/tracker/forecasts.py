"""Scores the tracker's forecasts beside those of a plain constant-velocity Kalman filter.

The plain filter gets every favour: the right detection, one clock, and for each figure the best of several tunings.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rigs.tracker.transcript import HORIZONS, Output, Transcript
from soccer_cli.calibrate.tables import read_track
from soccer_core.field import BALL_RADIUS, DIVISION_B, Field
from soccer_core.geometry import Vec
from soccer_core.league import Color
from soccer_core.vision import BallDetection, Detections, Geometry
from tracker_node.tracker import Tracker

PROCESS_NOISES = (0.0003, 0.003, 0.03, 0.3, 3.0)  # m²/s³, beside a measurement noise of
PLAIN_NOISE = 0.003  # m
PERCENTILES = (50, 95, 99, 100)
MIN_SPEED = 0.2  # m/s: what is slower is too easy to foretell
KICKED_DISTANCE = 0.02  # m from its first place
MISREAD_DISTANCE = 0.2  # m from the robot that a detection names

Series = list[tuple[float, complex]]


class Question(NamedTuple):
    """One forecast that was asked of both filters."""

    time: float
    horizon: float
    truth: complex
    answer: complex  # the tracker's


class ForecastErrors:
    """The errors of both filters, by horizon."""

    def __init__(self) -> None:
        self._own: defaultdict[float, list[float]] = defaultdict(list)
        self._plain: defaultdict[tuple[float, float], list[float]] = defaultdict(list)  # by process noise too

    def add(self, detections: Series, questions: list[Question]) -> None:
        """Takes one object's detections, and the questions about it in the order of their times."""
        for each in questions:
            self._own[each.horizon].append(abs(each.answer - each.truth))
        for process_noise in PROCESS_NOISES:
            states = plain_filter(detections, (each.time for each in questions), process_noise)
            for each, (position, velocity) in zip(questions, states, strict=True):
                self._plain[each.horizon, process_noise].append(abs(position + velocity * each.horizon - each.truth))

    def percentiles(self, horizon: float) -> tuple[list[float], list[float]]:
        """Returns the tracker's errors at PERCENTILES, and the plain filter's."""
        plain = [np.percentile(self._plain[horizon, each], PERCENTILES) for each in PROCESS_NOISES]
        return np.percentile(self._own[horizon], PERCENTILES).tolist(), np.min(plain, axis=0).tolist()


def plain_filter(detections: Series, times: Iterable[float], process_noise: float) -> Iterator[tuple[complex, complex]]:
    """Yields position and velocity at each time, from the detections up to it."""
    (last, position), velocity, index = detections[0], 0j, 0
    pp, pv, vv = 1.0, 0.0, 10.0
    for time in times:
        while index < len(detections) and detections[index][0] <= time + 0.005:
            dt, last = detections[index][0] - last, detections[index][0]
            pp += dt * (2 * pv + dt * vv) + process_noise * abs(dt) ** 3 / 3
            pv, vv = pv + dt * vv + process_noise * dt**2 / 2, vv + process_noise * abs(dt)
            position += velocity * dt
            innovation, variance = detections[index][1] - position, pp + PLAIN_NOISE**2
            position, velocity = position + innovation * pp / variance, velocity + innovation * pv / variance
            pp, pv, vv = pp - pp * pp / variance, pv - pp * pv / variance, vv - pv * pv / variance
            index += 1
        yield position + velocity * (time - last), velocity


def add_ball(errors: ForecastErrors, transcript: Transcript, outputs: list[Output]) -> None:
    """Adds the forecasts of a moving ball that no robot touches before they fall due."""
    truth, questions = transcript.truth, []
    for _, (time, *_), forecasts, _ in outputs:
        if truth.ball(time).velocity.length > MIN_SPEED:
            for horizon, forecast in zip(HORIZONS, forecasts, strict=True):
                if forecast.ball and time + horizon < truth.next_touch(time):
                    places = truth.ball(time + horizon).position, forecast.ball.position
                    questions.append(Question(time, horizon, *(complex(*each) for each in places)))
    found = ((time, transcript.true_detection(frame)) for time, frame in transcript.frames())
    errors.add([(time, complex(*place)) for time, place in found if place], questions)


def add_robots(errors: ForecastErrors, transcript: Transcript, outputs: list[Output], color: Color) -> None:
    """Adds the forecasts of a team's moving robots."""
    truth = transcript.truth
    detections: defaultdict[int, Series] = defaultdict(list)
    questions: defaultdict[int, list[Question]] = defaultdict(list)
    for time, frame in transcript.frames():
        for seen in getattr(frame, color.value):
            if seen.position.distance(truth.robot(color, seen.id, time).position) < MISREAD_DISTANCE:
                detections[seen.id].append((time, complex(*seen.position)))
    for _, (time, *_), forecasts, _ in outputs[::5]:
        for horizon, forecast in zip(HORIZONS, forecasts, strict=True):
            for robot in getattr(forecast, color.value) if time + horizon < truth.times[-1] else ():
                if truth.robot(color, robot.id, time).velocity.length > MIN_SPEED:
                    places = truth.robot(color, robot.id, time + horizon).position, robot.position
                    questions[robot.id].append(Question(time, horizon, *(complex(*each) for each in places)))
    for id, own in questions.items():
        errors.add(detections[id], own)


def real_kicks(folder: Path, on_snapshot: Callable[..., None] = lambda _: None) -> ForecastErrors:
    """Returns the errors on tables of real kicks, against their own later rows. Each kick gets a new tracker.

    A table has no frame numbers, so its times are taken as they are, and not smoothed.
    """
    errors, tracks = ForecastErrors(), [read_track(str(path)) for path in sorted(folder.glob("*.csv"))]
    field = _walled_field(np.concatenate([places for _, places in tracks]))
    for times, places in tracks:
        tracker, questions = Tracker(), []
        tracker.set_geometry(Geometry(field))
        path = places @ (1, 1j)
        speeds = np.abs(np.interp(times + HORIZONS[0], times, path) - path) / HORIZONS[0]
        kicked = times[np.argmax(np.abs(path - path[0]) > KICKED_DISTANCE)]
        for time, speed, *place in np.column_stack([times, speeds, places]).tolist():
            tracker.observe(Detections(0, 0, time, time, time, (BallDetection(Vec(*place)),)))
            snapshot = tracker.snapshot()
            on_snapshot(snapshot)
            lag = time - snapshot.time if snapshot else 0.0  # a row that follows too soon ends no cycle
            for horizon in HORIZONS if time >= kicked and speed > MIN_SPEED else ():
                if (forecast := tracker.forecast(lag + horizon)) and forecast.ball and time + horizon < times[-1]:
                    truth = complex(np.interp(time + horizon, times, path))
                    questions.append(Question(time, horizon, truth, complex(*forecast.ball.position)))
        errors.add(list(zip(times.tolist(), path.tolist(), strict=True)), questions)
    return errors


def _walled_field(places: np.ndarray) -> Field:
    """Returns a field whose walls stand where the ball turned back, since a table comes with no geometry."""
    wall_x, wall_y = (np.abs(places).max(axis=0) + BALL_RADIUS).tolist()
    return DIVISION_B._replace(length=2 * (wall_x - DIVISION_B.end_margin), width=2 * (wall_y - DIVISION_B.side_margin))
