"""Searches a team's parameters by CMA-ES, and checks the result on seeds that the search never saw.

CMA-ES (covariance matrix adaptation evolution strategy) keeps a normal distribution over the parameters. In each
generation it draws a population of candidates, and moves the distribution toward the better half. It uses only their
ranks, which suits noisy scores. The result is the distribution's mean, since the best single candidate is mostly the
luckiest one.
"""

import itertools
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from typing import Any, NamedTuple

import numpy as np

from soccer_core.league import Color
from soccer_match.comparison import Difference, Verdict, confidence_sequence, pair_means
from soccer_match.entrant import Entrant
from soccer_match.tuning.journal import Journal
from soccer_match.tuning.scenes import Contest
from soccer_match.tuning.space import Dimension, entrant_at

SEEDS = 2**30  # the search draws its seeds below this, and the check from here to twice this


class Study(NamedTuple):
    """What is searched, against whom, and for how long."""

    start: Entrant
    space: Sequence[Dimension]
    opponents: Sequence[Entrant]
    scenes: Sequence[str]
    presets: Sequence[str]
    field: Mapping[str, Any]  # the simulator's other parameters
    generations: int
    population: int
    pairs: int  # of games that each candidate plays
    check_pairs: int  # at most
    step: float  # the first standard deviation, as a share of each dimension's scale
    seed: int

    @property
    def search_games(self) -> int:
        """How many games the search plays. In each generation the start plays too, as the yardstick."""
        return self.generations * (self.population + 1) * 2 * self.pairs


class Generation(NamedTuple):
    """One step of the search."""

    candidates: list[list[float]]  # the values that were tried
    gains: list[float]  # each candidate's mean score, less that of the start in the same games
    mean: list[float]  # the values at the distribution's mean afterward


def search(study: Study, journal: Journal, on_game: Callable[[], object]) -> Iterator[Generation]:
    """Yields each generation as it ends.

    All candidates of a generation play the same games, so that they share their luck. The next gets new seeds and the
    next part of the pool, so that no weight can fit one seed, opponent or preset.
    """
    from cmaes import CMA

    rng, space = random.Random(study.seed), study.space
    start, low, high = np.array([np.array([each.start, each.low, each.high]) / each.scale for each in space]).T
    optimiser = CMA(start, study.step, np.column_stack([low, high]), seed=study.seed, population_size=study.population)
    pool = _pool(study, study.opponents, rng)

    def values_at(point: Sequence[float]) -> list[float]:
        return [each.value(coordinate) for each, coordinate in zip(space, point, strict=True)]

    for _ in range(study.generations):
        points = [optimiser.ask() for _ in range(study.population)]
        candidates = [values_at(point) for point in points]
        teams = [study.start, *(entrant_at(study.start, space, values) for values in candidates)]
        games = [game for _ in range(study.pairs) for game in _pair(study, *next(pool), rng.randrange(SEEDS))]
        outcomes = list(journal.outcomes([game._replace(team=team) for team in teams for game in games], on_game))
        yardstick, *scores = np.reshape([each.score for each in outcomes], (len(teams), len(games))).mean(axis=1)
        optimiser.tell([(point, -score) for point, score in zip(points, scores, strict=True)])
        yield Generation(candidates, [float(score - yardstick) for score in scores], values_at(optimiser.mean))


def check(study: Study, tuned: Entrant, journal: Journal, on_game: Callable[[], object]) -> list[Difference]:
    """Plays `tuned` against the start on fresh seeds until the sequential test is clear. Only goals count here.

    Returns the goal difference as it stood after each pair of games.
    """
    rng = random.Random(f"{study.seed} {study.generations}")  # a search that is carried on gets a new check
    pool = itertools.islice(_pool(study, [study.start], rng), study.check_pairs)
    games = [game._replace(team=tuned) for each in pool for game in _pair(study, *each, SEEDS + rng.randrange(SEEDS))]
    differences, history = [], []
    with closing(journal.outcomes(games, on_game)) as outcomes:
        for outcome in outcomes:
            differences.append(outcome.goal_difference)
            if not len(differences) % 2:
                history.append(confidence_sequence(pair_means(differences)))
                if history[-1].verdict() is not Verdict.UNDECIDED:
                    break
    return history


def _pool(study: Study, opponents: Sequence[Entrant], rng: random.Random) -> Iterator[tuple[str, str, Entrant]]:
    """Yields every combination of scene, preset and opponent in a random order, again and again."""
    combinations = list(itertools.product(study.scenes, study.presets, opponents))
    while True:
        yield from rng.sample(combinations, len(combinations))


def _pair(study: Study, scene: str, preset: str, opponent: Entrant, seed: int) -> list[Contest]:
    """Returns the same game from both sides, for the start."""
    field = {**study.field, "preset": preset, "seed": seed}
    return [Contest(scene, field, study.start, opponent, color) for color in (Color.BLUE, Color.YELLOW)]
