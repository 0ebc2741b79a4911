"""What the terminal says about a match: who is still starting, then score, game state and progress."""

from dataclasses import dataclass

from soccer_core.game import GameState
from soccer_core.league import Color, Stage, TeamInfo
from soccer_core.settings import setting

SLOW_START = 10.0  # s, after which we explain the wait
BAR = 20  # characters


@dataclass
class ScoreboardSettings:
    """What the scoreboard waits for, and when it ends the match."""

    nodes: str = setting("", "The nodes to wait for, with commas between", fixed=True)
    duration: float = setting(0.0, "End this long after all nodes are up; 0 is never", "s", (0.0, 1e6))
    field: str = setting("real", "On the built-in field, the final whistle ends the match too", fixed=True)


class Scoreboard:
    """Makes the line of text about a match. Set `game` and `emergency_stop` as they change."""

    def __init__(self, settings: ScoreboardSettings, now: float) -> None:
        self.game = GameState()
        self.emergency_stop = False
        self._settings = settings
        self.starting = [name for name in settings.nodes.split(",") if name]
        self._since = now  # our own start, then the last node's

    @property
    def has_begun(self) -> bool:
        """Whether every node is up."""
        return not self.starting

    def hear_from(self, node: str, now: float) -> None:
        """Notes that a node is up."""
        if node in self.starting:
            self.starting.remove(node)
            if not self.starting:
                self._since = now

    def is_over(self, now: float) -> bool:
        """Returns whether the time is up, or the built-in field has blown its final whistle."""
        whistled = self._settings.field == "builtin" and self.game.stage is Stage.POST_GAME
        return whistled or (self.has_begun and 0 < self._settings.duration <= now - self._since)

    def score(self) -> str:
        """Returns names and goals, with blue first."""
        us, them = self.game.us, self.game.them
        blue, yellow = (us, them) if self.game.color is Color.BLUE else (them, us)
        return f"{_name(blue, Color.BLUE)} {blue.score} : {yellow.score} {_name(yellow, Color.YELLOW)}"

    def news(self, now: float) -> str:
        """Returns the nodes that are still starting, or else score and game state."""
        if self.starting:
            slow = now - self._since > SLOW_START
            return f"starting {', '.join(self.starting)}" + " (kernels compile once, and are then kept)" * slow
        state = "EMERGENCY STOP" if self.emergency_stop else self.game.phase.value.replace("_", " ")
        return f"{self.score()}  {state}"

    def clock(self, now: float) -> str:
        """Returns the time played, with a progress bar if there is a duration."""
        elapsed, duration = now - self._since, self._settings.duration
        text = f"{int(elapsed) // 60}:{int(elapsed) % 60:02}"
        if self.starting or not duration:
            return text
        return f"{text} [{'#' * round(BAR * min(elapsed / duration, 1.0)):.<{BAR}}]"


def _name(team: TeamInfo, color: Color) -> str:
    """Returns a team's name without control characters, since it comes off the network."""
    name = "".join(filter(str.isprintable, team.name))[:24]
    return color.value if name.lower() in ("", color.value) else f"{name} ({color.value})"
