"""Progress bars on a terminal: one for the whole run, and one for each game that is under way."""

import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from rich.console import Console, RenderableType
from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

REFRESH_RATE = 4  # Hz
BAR_WIDTH = 30  # characters
SPEED_WINDOW = 3600.0  # s over which the time left is estimated; a game can take minutes


def post_status(file: Path, share: float, text: str) -> None:
    """Says how far a game has got, from any process. A worker on another machine has no such folder, and is silent."""
    with suppress(OSError):
        file.write_text(f"{share} {text}")


def clear_status(file: Path) -> None:
    """Says that a game has ended."""
    file.unlink(missing_ok=True)


class GameProgress(Progress):
    """Counts finished games, and shows the status that running ones post. Unless stderr is a terminal it shows nothing.

    Use it in a `with` statement. Lines that are printed meanwhile appear above the bars.
    """

    def __init__(self, title: str, games: int) -> None:
        self._folder = TemporaryDirectory(prefix="soccer-", ignore_cleanup_errors=True) if sys.stderr.isatty() else None
        self._shows_total = games > 1
        super().__init__(
            TextColumn("{task.description}", markup=False),
            BarColumn(BAR_WIDTH),
            TextColumn("{task.completed} of {task.total} games"),
            TimeRemainingColumn(),
            console=Console(stderr=True),
            refresh_per_second=REFRESH_RATE,
            speed_estimate_period=SPEED_WINDOW,
            transient=True,
            redirect_stdout=sys.stdout.isatty(),  # a pipe must get its lines
            disable=self._folder is None,
        )
        self._task = self.add_task(title, total=games)

    def status_file(self, game: int) -> Path | None:
        """Returns where that game should post its status, or None if nobody would see it."""
        return Path(self._folder.name, f"{game:09}") if self._folder else None

    def count_game(self) -> None:
        """Advances the bar of the whole run by one game."""
        self.advance(self._task)

    def get_renderables(self) -> Iterable[RenderableType]:
        """Yields what rich draws at each refresh."""
        games = Table.grid(padding=(0, 1))
        for file in sorted(Path(self._folder.name).glob("*")) if self._folder else ():
            with suppress(OSError, ValueError):  # the game may be rewriting it, or have just ended
                share, text = file.read_text().split(" ", 1)
                games.add_row(ProgressBar(1.0, float(share), BAR_WIDTH), Text(text))
        yield games
        if self._shows_total:
            yield from super().get_renderables()

    def __exit__(self, *exception: Any) -> None:
        if self._folder:
            super().__exit__(*exception)
            self._folder.cleanup()
