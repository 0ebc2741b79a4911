"""Each team's sheet, and the people who carry its robots on and off."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from simulator_node.autoref.events import Event, Kind, Restart
from simulator_node.autoref.pitch import CLEAR_OF_BALL, Pitch
from simulator_node.simulator import Simulator
from simulator_node.truth import Player
from soccer_core.faults import RobotFault
from soccer_core.geometry import Vec
from soccer_core.league import Color, TeamInfo

TEAM_NAMES = {Color.BLUE: "Blue", Color.YELLOW: "Yellow"}
IMMOBILE = {RobotFault.RADIO_DEAD, RobotFault.RADIO_LOSSY, RobotFault.WHEELS_BLOCKED}
FOULS_PER_CARD = 3
CARD_TIME = 120.0
REMOVAL_TIME = 10.0
CLEARANCE = 0.3  # between a robot that is put down and its neighbours' centres

# In shares of the half length from the halfway line, and of the half width.
LINE_UP = (
    (0.95, 0.0), (0.65, 0.15), (0.65, -0.15), (0.3, 0.45), (0.3, -0.45), (0.25, 0.0),
    (0.6, 0.55), (0.6, -0.55), (0.1, 0.7), (0.1, -0.7), (0.45, 0.0),
)  # fmt: skip


@dataclass
class TeamSheet:
    """One team's record. Its times are playing times."""

    score: int = 0
    fouls: int = 0
    yellow_cards: int = 0
    red_cards: int = 0
    placement_failures: int = 0
    cards_end: list[float] = field(default_factory=list)
    off: list[int] = field(default_factory=list)  # robots that wait for a card to end
    over_limit_since: float = math.inf
    wants_substitution: bool = False


class MatchRoster:
    """Keeps the number of robots on the field to what the cards allow."""

    def __init__(self, simulator: Simulator, pitch: Pitch, note: Callable[[Event], None]) -> None:
        self.sheets = {color: TeamSheet() for color in Color}
        self._simulator = simulator
        self._pitch = pitch
        self._note = note
        self._full_team = 11 if pitch.field.is_division_a else 6

    def info(self, team: Color) -> TeamInfo:
        """Returns the team's part of the referee's packet."""
        sheet, keeper = self.sheets[team], self._pitch.keepers[team]
        counts = (self.allowed(team), sheet.fouls, sheet.yellow_cards, sheet.red_cards)
        return TeamInfo(TEAM_NAMES[team], sheet.score, keeper, *counts)

    def allowed(self, team: Color) -> int:
        """Returns how many robots the team may have on the field."""
        sheet = self.sheets[team]
        return max(0, self._full_team - len(sheet.cards_end) - sheet.red_cards)

    def excess(self, team: Color) -> int:
        """Returns how many robots the team has too many; negative when it has room for more."""
        return self._simulator.count(team) - self.allowed(team)

    def count_foul(self, team: Color, played: float) -> None:
        """Counts a foul, and shows a card for every third. `played` is the playing time so far."""
        sheet = self.sheets[team]
        sheet.fouls += 1
        if sheet.fouls % FOULS_PER_CARD:
            return
        if is_red := len(sheet.cards_end) >= 2:
            sheet.red_cards += 1
        else:
            sheet.yellow_cards += 1
            sheet.cards_end.append(played + CARD_TIME)
        self._note(Event(self._simulator.time, Kind.RED_CARD if is_red else Kind.YELLOW_CARD, team))

    def update(self, played: float) -> None:
        """Takes a robot too many out of the substitution zone, and puts one back when its card has ended."""
        for team, sheet in self.sheets.items():
            if sheet.cards_end and sheet.cards_end[0] <= played:
                del sheet.cards_end[0]
            excess = self.excess(team)
            sheet.over_limit_since = min(sheet.over_limit_since, played) if excess > 0 else math.inf
            if excess > 0:
                truth = self._simulator.truth
                for id, (place, *_) in truth.team(team).items():
                    if self._pitch.in_substitution_zone(place) and place.distance(truth.ball.position) >= CLEAR_OF_BALL:
                        self._take_off(Player(team, id))
                        break
            elif excess < 0 and sheet.off:
                self._put_back(team)

    def overdue(self, played: float) -> Color | None:
        """Returns a team that has had too many robots for longer than it may, if there is one."""
        for team, sheet in self.sheets.items():
            if played - sheet.over_limit_since > REMOVAL_TIME:
                return team
        return None

    def remove_by_hand(self, played: float) -> None:
        """Takes off the robots that are overdue, highest id first and the keeper last."""
        while team := self.overdue(played):
            players = [player for player in self._simulator.truth.robots if player.color is team]
            self._take_off(max(players, key=lambda player: (not self._pitch.is_keeper(player), player.id)))
            self.update(played)

    def substitute(self, team: Color) -> None:
        """Swaps each of the team's robots that cannot drive for a sound one with the same id, in the same place."""
        self.sheets[team].wants_substitution = False
        for id, robot in self._simulator.truth.team(team).items():
            if IMMOBILE.intersection(self._simulator.faults.get(Player(team, id), ())):
                self._simulator.repair_robot(team, id)
                self._note(Event(self._simulator.time, Kind.SUBSTITUTED, team, id, robot.position))

    def line_up(self, new_teams: bool = False) -> None:
        """Puts each team in its own half."""
        half = Vec(self._pitch.field.length / 2, self._pitch.field.width / 2)
        for team in Color:
            ids = range(self._full_team) if new_teams else self._simulator.truth.team(team)
            keeper_first = sorted(ids, key=lambda id: (id != self._pitch.keepers[team], id))
            for id, (x, y) in zip(keeper_first, LINE_UP, strict=False):
                self._put(Player(team, id), Vec(x * half.x, y * half.y) * self._pitch.end(team))

    def carry_into_place(self, restart: Restart) -> None:
        """Moves each robot that holds up the restart to the nearest place where it may stand."""
        lines, ball = self._pitch.field.lines, self._simulator.truth.ball.position
        columns, rows = int(lines.max_x * 4), int(lines.max_y * 4)
        grid = [Vec(x / 4, y / 4) for x in range(-columns, columns + 1) for y in range(-rows, rows + 1)]
        for player in self._pitch.misplaced(restart, self._simulator.truth):
            start = self._simulator.truth.robots[player].position
            legal = (place for place in grid if self._pitch.may_stand(restart, ball, player, place))
            if place := self._first_free(sorted(legal, key=start.distance)):
                self._put(player, place)
                self._note(Event(self._simulator.time, Kind.CARRIED, *player, start))

    def _take_off(self, player: Player) -> None:
        self._note(Event(self._simulator.time, Kind.ROBOT_OFF, *player, self._simulator.truth.robots[player].position))
        self._simulator.remove_robot(*player)
        self.sheets[player.color].off.append(player.id)

    def _put_back(self, team: Color) -> None:
        x, y = 0.4 * self._pitch.end(team), self._pitch.field.width / 2 + 0.12
        if place := self._first_free([Vec(x, -y), Vec(x, y)]):
            player = Player(team, self.sheets[team].off.pop())
            self._put(player, place)
            self._note(Event(self._simulator.time, Kind.ROBOT_ON, *player, place))

    def _first_free(self, places: Iterable[Vec]) -> Vec | None:
        """Returns the first of `places` that is clear of every robot and of the ball."""
        truth = self._simulator.truth
        for place in places:
            room = min((robot.position.distance(place) for robot in truth.robots.values()), default=math.inf)
            if room >= CLEARANCE and place.distance(truth.ball.position) >= CLEAR_OF_BALL:
                return place
        return None

    def _put(self, player: Player, place: Vec) -> None:
        self._simulator.place_robot(*player, place, heading=math.pi if self._pitch.end(player.color) > 0 else 0.0)
