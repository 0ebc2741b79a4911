"""Records a scene on request, so that a failed test can be watched in the browser."""

import os
import shlex
from pathlib import Path
from typing import TYPE_CHECKING

from soccer_core.files import unused

if TYPE_CHECKING:
    from soccer_match.bags.writer import MatchBag

VARIABLE = "SOCCER_RECORD"  # names a bag for every scene that has no `record` of its own


def scene_bag(record: str | Path | None) -> "MatchBag | None":
    """Returns a new bag if `record` or the environment asks for one. A name that is taken gets a number."""
    if not (name := record or os.environ.get(VARIABLE)):
        return None
    from soccer_match.bags.writer import MatchBag  # it needs ROS's messages, which a plain scene does not

    return MatchBag(unused(Path(name).expanduser()))


def how_to_watch(bag: "MatchBag | None") -> str:
    """Returns the commands that show a scene in the browser."""
    if bag:
        bag.flush()
        return f"To watch it: soccer play field:=replay log:={shlex.quote(str(bag.path))}"
    test = os.environ.get("PYTEST_CURRENT_TEST", "").rpartition(" ")[0]
    again = f"{VARIABLE}=scene.mcap pytest {shlex.quote(test)}" if test else f"run it with {VARIABLE}=scene.mcap"
    return f"To watch it: {again}; soccer play field:=replay log:=scene.mcap"
