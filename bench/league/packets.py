"""The cost of the league's packets, and how well the referee node reads a kick from the tracker's world."""

import statistics
import time
from collections.abc import Callable

from referee_node.phases import KICKS, OUR_KICKS
from referee_node.referee import Referee
from simulator_node.settings import SimulatorSettings
from soccer_core import rules
from soccer_core.geometry import Vec
from soccer_core.orders import Command
from soccer_match.game import Fixture, prepare
from soccer_match.lockstep import LockStep
from soccer_match.team import Team
from soccer_wire import referee, simulation, vision
from soccer_wire.udp import Datagram
from ssl_vision_node.feed import VisionFeed

REPEATS = 5000
SECONDS = 80.0


def microseconds(work: Callable[[int], object]) -> float:
    began = time.process_time()
    for index in range(REPEATS):
        work(index)
    return 1e6 * (time.process_time() - began) / REPEATS


def packet_costs(game: LockStep) -> dict[str, float]:
    feed, follower, sender = VisionFeed(), Referee(), ("127.0.0.1", 1)
    feed.take([Datagram(vision.encode(geometry=game.simulator.geometry), sender, 0.0)], 0.0)
    seen = max(game.simulator.advance(0.2), key=lambda each: len(each.blue) + len(each.yellow))
    packets = [vision.encode(seen._replace(frame=n, captured=n / 60)) for n in range(REPEATS)]
    call = referee.encode(game.referee.packet)
    commands = [Command(id, Vec(1.0, 0.5), 2.0) for id in range(6)]
    return {
        f"frame of {len(seen.blue) + len(seen.yellow)} robots, decoded and vetted": microseconds(
            lambda n: feed.take([Datagram(packets[n], sender, n / 60)], n / 60)
        ),
        "referee packet to game state": microseconds(
            lambda n: (follower.hear(referee.decode(call), n / 40), follower.state(n / 40))
        ),
        "commands for 6 robots, encoded": microseconds(lambda _: simulation.encode_commands(commands)),
    }


class KickJudge:
    """Holds one team's game state against the truth."""

    def __init__(self, game: LockStep, team: Team) -> None:
        self.lags: list[float] = []  # from the ball being 5 cm off its spot to the team knowing
        self.early = self.our_kicks = self.unbarred = self.freed_early = 0
        self.freeing_lags: list[float] = []  # from another robot's touch to the kicker being freed
        self._game, self._team, self._last = game, team, team.game
        self._spot, self._began = Vec(0.0, 0.0), 0.0
        self._moved_at: float | None = None

    def watch(self) -> None:
        truth, now, state, last = self._game.simulator.truth, self._game.simulator.time, self._team.game, self._last
        self._last = state
        if state.phase in KICKS and last.phase not in KICKS:
            self._spot, self._began, self._moved_at = truth.ball.position, now, None
        if self._moved_at is None and truth.ball.position.distance(self._spot) >= rules.IN_PLAY_DISTANCE:
            self._moved_at = now
        if state.phase != "running":
            return
        if last.phase in KICKS and self._moved_at is None:
            self.early += now - self._began < rules.action_time(self._game.simulator.geometry.field) - 0.1
        elif last.phase in KICKS and self._moved_at is not None:
            self.lags.append(now - self._moved_at)
            self.our_kicks += last.phase in OUR_KICKS
            self.unbarred += last.phase in OUR_KICKS and state.barred is None
        elif last.barred is not None and state.barred is None:
            kicker = self._team.color, last.barred
            touches = [each.time for each in truth.touches_after(self._moved_at or now) if each.player != kicker]
            self.freeing_lags += [now - at for at in touches[:1]]
            self.freed_early += not touches


def summary(seconds: list[float]) -> str:
    return f"median {1e3 * statistics.median(seconds):.0f} ms, worst {1e3 * max(seconds):.0f} ms" if seconds else "none"


def main() -> None:
    game = prepare(Fixture(SimulatorSettings(seed=1)))
    judges = [KickJudge(game, team) for team in game.teams]
    while game.simulator.time < SECONDS:
        game.step()
        for judge in judges:
            judge.watch()
    for name, cost in packet_costs(game).items():
        print(f"{name:<44}{cost:.0f} µs")
    lags, freeing = [lag for each in judges for lag in each.lags], [lag for each in judges for lag in each.freeing_lags]
    print(f"{f'ball in play, known after ({len(lags)} times)':<44}{summary(lags)}")
    print(f"{'ball in play, supposed too early':<44}{sum(each.early for each in judges)}")
    print(f"{'kicker not barred':<44}{sum(e.unbarred for e in judges)} of {sum(e.our_kicks for e in judges)}")
    print(f"{f'kicker freed after ({len(freeing)} times)':<44}{summary(freeing)}")
    print(f"{'kicker freed too early':<44}{sum(each.freed_early for each in judges)}")


if __name__ == "__main__":
    main()
