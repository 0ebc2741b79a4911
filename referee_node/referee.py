"""The state of the game, from the referee's packets and from what the ball does."""

from referee_node.calls import GOALS, CallFilter
from referee_node.guess import guess_start
from referee_node.kick import BallInPlay, SecondTouch
from referee_node.phases import KICKOFFS, KICKS, OUR_KICKS, PHASES, PLACEMENTS, STARTED, TIMED
from referee_node.progress import CallProgress
from referee_node.requests import STOPPAGES, KeeperRequest, StandInKeeper, SubstitutionRequest
from referee_node.settings import NO_KEEPER, RefereeSettings
from referee_node.sources import Sources
from soccer_core import rules
from soccer_core.field import DIVISION_A, DIVISION_B
from soccer_core.game import GameState, Phase
from soccer_core.league import Call, Color, RefereePacket, Stage
from soccer_core.world import World
from soccer_wire.team import LinkRequest

_REORDERED = 0.5  # a packet older than the last by less than this was overtaken; by more, the clock was set back
_COLORS = {color.value: color for color in Color}  # faster than Color(name)
_SHORTEST_KICK = rules.action_time(DIVISION_A)


class Referee:
    """Follows the game from one team's side.

    It accepts any command in any state, since packets get lost and programs start in mid-match.
    """

    def __init__(self, settings: RefereeSettings | None = None, resume: CallProgress | None = None) -> None:
        """`resume` is the `progress` of an earlier run. It is taken up if the referee's command is still the same."""
        self._settings = settings or RefereeSettings()
        self.sources = Sources()
        self._calls = CallFilter()
        self._listed_as: Color | None = None
        self._blue_defends_positive: bool | None = None
        self._field = DIVISION_B
        self._now = self._began = 0.0
        self._phase: Phase | None = Phase.HALT  # None until the field shows what a NORMAL_START began
        self._kick: BallInPlay | None = None
        self._second_touch: SecondTouch | None = None
        self._resume = resume
        self._world: World | None = None  # the latest, since the phase began
        self._keeper_request, self._stand_in = KeeperRequest(), StandInKeeper()
        self._substitution = SubstitutionRequest()
        self._state = GameState()
        self._basis: tuple[object, ...] = ()  # what that state was derived from, besides the last packet

    def hear(self, packet: RefereePacket, now: float) -> bool:
        """Takes a packet. Returns False if it comes from another game controller than the one that we follow."""
        self._basis, old_color, name = (), self._color, self._settings.team_name
        listed_as = packet.color_of(name, old_color) if name else None
        unbroken = now - self.sources.heard <= self._settings.silence
        if not self.sources.admit(packet.source, listed_as is not None, now, self._settings.silence):
            return False
        last = self._calls.current
        if last and (packet.source != last.source or packet.time < last.time - _REORDERED):
            self._calls, last = CallFilter(), None
        if last and packet.time < last.time:
            return True
        self._now = now
        self._listed_as = listed_as or self._listed_as
        if packet.blue_defends_positive is not None:
            self._blue_defends_positive = packet.blue_defends_positive
        if self._color is not old_color:
            self._calls, last = CallFilter(), None
        if self._calls.is_new(packet, now):
            saw_it_begin = last and unbroken and packet.time - last.time <= self._settings.silence
            self._began = now if saw_it_begin else now - max(packet.time - packet.call_time, 0.0)
            self._enter(self._meaning(packet, last))
            if self._resume and self._resume.call == self._call_name(packet):
                self._take_up(self._resume)
            self._resume = None
        self._check_time(packet, now)
        return True

    @property
    def watches_field(self) -> bool:
        """Whether a world can change the state just now."""
        return self._phase is None or self._kick is not None or self._second_touch is not None

    @property
    def progress(self) -> CallProgress | None:
        """What it knows beyond the packets, and would lose in a restart. None until it knows the phase."""
        packet, kick, touch = self._calls.current, self._kick, self._second_touch
        if packet is None or self._phase is None:
            return None
        kicker = kick.kicker if kick else touch.kicker if touch else None
        return CallProgress(self._call_name(packet), self._phase, kicker, kick.spot if kick else None)

    def requests(self, now: float) -> list[LinkRequest]:
        """Returns what to ask the game controller for just now. It counts on each being sent."""
        if self._phase not in STOPPAGES:
            return []
        game, settings, world, requests = self.state(now), self._settings, self._world, []
        if world:
            self._stand_in.update(world, game.us.keeper, settings.keeper)
        replacing = settings.replace_keeper and self._stand_in.wanted != NO_KEEPER
        wanted = self._stand_in.wanted if replacing else settings.keeper
        if self._keeper_request.is_due(wanted, game, self.sources.followed, now):
            requests.append(LinkRequest(keeper=wanted))
        if world and (substitute := self._substitution.change(world, game, settings.substitutions)) is not None:
            requests.append(LinkRequest(substitute=substitute))
        return requests

    def see(self, world: World) -> None:
        """Takes a world, to learn what no packet says: that a kick was taken, or that the kicker is free again."""
        self._world, self._field, ball = world, world.field, world.ball
        if ball is None:
            return
        if self._phase is None:
            self._enter(guess_start(world, ball, self._in_shootout))
        if self._kick and self._kick.see(world, ball, self._now):
            kicker = self._kick.kicker
            self._enter(Phase.RUNNING)
            self._second_touch = None if kicker is None else SecondTouch(kicker)
        elif self._second_touch and self._second_touch.see(world, ball):
            self._second_touch = None

    def state(self, now: float) -> GameState:
        """Returns the state of the game. It is asked for far more often than it changes, so the last one is kept."""
        settings = self._settings
        silent = now - self.sources.heard > settings.silence
        basis = (silent, self._phase, self._second_touch, settings.color, settings.blue_defends_positive)
        if basis != self._basis:
            self._basis, self._state = basis, self._derive_state(silent)
        return self._state

    def _derive_state(self, silent: bool) -> GameState:
        color, packet, unconfirmed = self._color, self._calls.current, self._calls.unconfirmed
        blue_side = self._blue_defends_positive
        flipped = (self._settings.blue_defends_positive if blue_side is None else blue_side) == (color is Color.BLUE)
        if packet is None:
            return GameState(Phase.HALT, color, flipped)
        phase = self._phase or Phase.STOP
        if silent or (unconfirmed and unconfirmed.call is Call.HALT):
            phase = Phase.HALT
        placement = packet.placement if phase in PLACEMENTS else None
        if phase in PLACEMENTS and placement is None:
            phase = Phase.STOP
        us, them = (packet.blue, packet.yellow) if color is Color.BLUE else (packet.yellow, packet.blue)
        return GameState(
            phase=phase,
            color=color,
            flipped=flipped,
            stage=packet.stage,
            us=us,
            them=them,
            next_phase=STARTED.get(phase) or self._next_phase(packet),
            placement=-placement if placement and flipped else placement,
            stage_time_left=packet.stage_time_left,
            action_time_left=packet.action_time_left if phase in TIMED else None,
            barred=self._second_touch.kicker if self._second_touch else None,
        )

    @property
    def _color(self) -> Color:
        """Our colour. The one last listed with our name holds when a restarted game controller has forgotten it."""
        return self._listed_as or _COLORS[self._settings.color]

    @property
    def _in_shootout(self) -> bool:
        return self._calls.current is not None and self._calls.current.stage is Stage.PENALTY_SHOOTOUT

    def _next_phase(self, packet: RefereePacket) -> Phase | None:
        return None if packet.next_call is None else PHASES[self._color].get(packet.next_call)

    def _meaning(self, packet: RefereePacket, last: RefereePacket | None) -> Phase | None:
        """Returns the phase that a new command begins, or None for a NORMAL_START whose preparation we missed."""
        if packet.call in GOALS and self._phase is Phase.HALT:
            return Phase.HALT
        if packet.call is not Call.NORMAL_START:
            return PHASES[self._color][packet.call]
        if last is None:
            return None
        missed = (packet.call_counter - last.call_counter) % 2**32 - 1
        if last.call is Call.NORMAL_START and missed == 0:
            return self._phase  # said twice
        prepared = self._phase if missed <= 0 else self._next_phase(last) if missed == 1 else None
        return STARTED.get(prepared) if prepared else None

    def _enter(self, phase: Phase | None) -> None:
        self._phase, self._second_touch, self._world = phase, None, None
        self._kick = BallInPlay(phase in OUR_KICKS, self._began) if phase in KICKS else None

    def _call_name(self, packet: RefereePacket) -> str:
        return f"{packet.source} {packet.call.name} {packet.call_counter} {packet.call_time} {self._color.value}"

    def _take_up(self, progress: CallProgress) -> None:
        """Carries on from where an earlier run had got to."""
        _, self._phase, kicker, spot = progress
        self._kick = BallInPlay(self._phase in OUR_KICKS, self._began, kicker, spot) if self._phase in KICKS else None
        self._second_touch = SecondTouch(kicker) if kicker is not None and not self._kick else None

    def _check_time(self, packet: RefereePacket, now: float) -> None:
        """Puts the ball in play when a kick has not been taken in time."""
        if not (self._phase in KICKS or (self._phase is None and not self._in_shootout)):
            return
        if packet.action_time_left is not None:  # the better clock, since a defender's foul sets it back
            over = packet.action_time_left <= 0 and now - self._began >= _SHORTEST_KICK
        else:
            is_kickoff = self._phase is None or self._phase in KICKOFFS
            over = now - self._began >= (rules.KICKOFF_TIME if is_kickoff else rules.action_time(self._field))
        if over:
            self._enter(Phase.RUNNING)
