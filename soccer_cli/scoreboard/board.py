"""What the terminal says about a match: who is still starting, then score, game state and progress."""

from dataclasses import dataclass

from soccer_core.game import GameState
from soccer_core.league import Color, Stage, TeamInfo
from soccer_core.settings import setting

SLOW_START = 5.0
BAR = 20  # characters


@dataclass
class ScoreboardSettings:
    nodes: str = setting("", "The nodes to wait for, with commas between", fixed=True)
    duration: float = setting(0.0, "End this long after all nodes are up; 0 is never", "s", (0.0, 1e6))
    field: str = setting("real", "On the built-in field, the final whistle ends the match too", fixed=True)


class Scoreboard:
    """Set `game` and `emergency_stop` as they change."""

    def __init__(self, settings: ScoreboardSettings, now: float) -> None:
        self.game = GameState()
        self.emergency_stop = False
        self._settings = settings
        self._starting = [name for name in settings.nodes.split(",") if name]
        self._since = now  # our own start, then the last node's

    @property
    def has_begun(self) -> bool:
        return not self._starting

    def hear_from(self, node: str, now: float) -> None:
        if node in self._starting:
            self._starting.remove(node)
            if not self._starting:
                self._since = now

    def is_over(self, now: float) -> bool:
        whistled = self._settings.field == "builtin" and self.game.stage is Stage.POST_GAME
        return whistled or (self.has_begun and 0 < self._settings.duration <= now - self._since)

    def score(self) -> str:
        """Blue first."""
        us, them = self.game.us, self.game.them
        blue, yellow = (us, them) if self.game.color is Color.BLUE else (them, us)
        return f"{_name(blue, Color.BLUE)} {blue.score} : {yellow.score} {_name(yellow, Color.YELLOW)}"

    def news(self, now: float) -> str:
        """All but the clock."""
        if self._starting:
            slow = now - self._since > SLOW_START
            return f"starting {', '.join(self._starting)}" + " (kernels compile once, and are then kept)" * slow
        state = "EMERGENCY STOP" if self.emergency_stop else self.game.phase.value.replace("_", " ")
        return f"{self.score()}  {state}"

    def clock(self, now: float) -> str:
        elapsed, duration = now - self._since, self._settings.duration
        text = f"{int(elapsed) // 60}:{int(elapsed) % 60:02}"
        if self._starting or not duration:
            return text
        return f"{text} [{'#' * round(BAR * min(elapsed / duration, 1.0)):.<{BAR}}]"


def _name(team: TeamInfo, color: Color) -> str:
    """A name comes off the network, and must not steer the terminal."""
    name = "".join(filter(str.isprintable, team.name))[:24]
    return color.value if name.lower() in ("", color.value) else f"{name} ({color.value})"
