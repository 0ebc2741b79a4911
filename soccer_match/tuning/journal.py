"""The outcome of every game that a search has played, kept on disk so that none is played twice."""

import hashlib
import json
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing, suppress
from importlib import import_module
from pathlib import Path

from soccer_core.files import writing
from soccer_core.settings import BadInput
from soccer_match.entrant import Entrant
from soccer_match.tuning.scenes import Contest, Outcome, play_contest
from soccer_match.workers import Workers
from strategy_node import playbook

HEADER = b'{"format": "soccer tuning journal", "version": 1}\n'
KEY_LENGTH = 24  # hexadecimal digits
PLAYING_PACKAGES = (
    "soccer_core",
    "soccer_match",
    "simulator_node",
    "referee_node",
    "tracker_node",
    "strategy_node",
    "planner_node",
)


class Journal:
    """A file with a line of JSON for each game, under a hash of all that decides the game, the code included.

    A search is seeded, so running it again asks for the same games and finds them here: that is how it resumes.
    Raises BadInput if `path` holds something else.
    """

    def __init__(self, path: Path, workers: Workers, entrants: Iterable[Entrant]) -> None:
        self._path, self._workers = path, workers
        self._code = _code_hash(entrants)
        self._outcomes: dict[str, Outcome] = {}
        self.reused = self.played = 0
        with writing(path):
            data = path.read_bytes() if path.exists() else b""
        if not (data.startswith(HEADER) or HEADER.startswith(data)):
            raise BadInput(f"{path} is not a journal of `soccer tune`; choose another name with --output")
        for line in data.splitlines()[1:]:
            with suppress(ValueError, TypeError):  # a power cut may have torn a line; that game is played again
                key, goal_difference, score = json.loads(line)
                self._outcomes[key] = Outcome(int(goal_difference), float(score))
        self._append(HEADER[len(data) :] or b"\n" * (not data.endswith(b"\n")))

    def outcomes(self, contests: Sequence[Contest], on_game: Callable[[], object]) -> Generator[Outcome, None, None]:
        """Yields each contest's outcome in order. Those that are not in the journal are played, and written at once."""
        keys = [self._key(contest) for contest in contests]
        missing = {key: contest for key, contest in zip(keys, contests, strict=True) if key not in self._outcomes}
        asked = list(missing)
        with closing(self._workers.run(play_contest, list(missing.values()), in_order=False)) as fresh:
            for key in keys:
                self.reused += missing.pop(key, None) is None
                while key not in self._outcomes:
                    index, outcome = next(fresh)
                    self._outcomes[asked[index]] = outcome
                    self._append(json.dumps([asked[index], *outcome]).encode() + b"\n")
                    self.played += 1
                on_game()
                yield self._outcomes[key]

    def _key(self, contest: Contest) -> str:
        sides = [(side.playbook, side.parameters) for side in (contest.team, contest.opponent)]
        facts = json.dumps([self._code, contest.scene, contest.field, sides, contest.color.value], sort_keys=True)
        return hashlib.sha256(facts.encode()).hexdigest()[:KEY_LENGTH]

    def _append(self, data: bytes) -> None:
        with writing(self._path), self._path.open("ab") as file:
            file.write(data)


def _code_hash(entrants: Iterable[Entrant]) -> str:
    """Returns a hash of the source that plays a game, so that games from before an edit are not trusted."""
    folders = [Path(import_module(package).__path__[0]) for package in PLAYING_PACKAGES]
    files = [file for folder in folders for file in sorted(folder.rglob("*.py"))]
    files += [file for entrant in entrants for file in playbook.files(entrant.source)]
    return hashlib.sha256(b"\0".join(file.read_bytes() for file in files)).hexdigest()
