"""What the referee node has learnt from the field, kept in a file so that it outlives a restart of the node."""

import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from soccer_core.game import Phase
from soccer_core.geometry import Vec, as_vec


class CallProgress(NamedTuple):
    """How far play has got under one command of the referee. No packet says any of this."""

    call: str  # tells that command from every other
    phase: Phase
    kicker: int | None = None  # our robot at the ball; once play is running, the one that is barred from it
    spot: Vec | None = None  # where the ball lay, while the kick has not been taken


def save(path: Path, progress: CallProgress) -> None:
    """Replaces the file in one step. A failure is ignored, since play must go on with a full disk too."""
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        (partial := path.with_suffix(".part")).write_text(json.dumps(progress))
        partial.replace(path)


def load(path: Path) -> CallProgress | None:
    """Returns what was saved last, or None if the file is missing or damaged."""
    with suppress(OSError, ValueError, TypeError):
        call, phase, kicker, spot = json.loads(path.read_text())
        return CallProgress(call, Phase(phase), None if kicker is None else int(kicker), as_vec(spot) if spot else None)
    return None
