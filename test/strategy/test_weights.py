"""The weights are live, and the objects that hold decisions forget after a gap."""

import subprocess
import sys
from random import Random
from types import SimpleNamespace

import pytest

from soccer_core.field import DIVISION_B
from soccer_core.game import GameState, Phase
from soccer_core.geometry import Vec
from soccer_core.parameter_files import configured
from soccer_core.settings import assign, describe
from soccer_core.world import Ball, Robot, World
from soccer_match.scene import Scene
from strategy_node.analysis.shots import _widest_gap
from strategy_node.settings import StrategySettings
from strategy_node.state import Expiring, Hysteresis, StickyChoice, Timer
from strategy_node.strategy import Strategy

WEIGHTS = [each for each in describe(StrategySettings()) if each.weight]


def at(cycle):
    return SimpleNamespace(cycle=cycle, time=cycle / 10)


def test_every_default_lies_within_its_range():
    assert [each.name for each in WEIGHTS if not each.within[0] <= each.default <= each.within[1]] == []


def test_a_weight_reaches_a_kernel_at_once_and_compiles_nothing():
    settings = StrategySettings()
    strategy = Strategy(settings)
    world = World(0.0, DIVISION_B, Ball(Vec(1.0, 0.0)), (Robot(1, Vec(0.5, 0.0)),), (Robot(0, Vec(4.3, 0.1)),))

    def shot_score():
        strategy.decide(world, GameState(Phase.RUNNING))
        return strategy.explain().robots[0].options[0].score

    before = shot_score()
    assign(settings, "foe.reaction_time", 0.9)
    assert shot_score() > 2 * before
    assert len(_widest_gap.signatures) == 1


def test_the_group_pass_is_written_without_an_underscore():
    assert configured(StrategySettings, {"pass.min_chance": 0.5}).pass_.min_chance == 0.5


@pytest.mark.parametrize("seed", range(4))
def test_no_play_fails_with_weights_at_the_ends_of_their_ranges(seed):
    random = Random(seed)
    extremes = {each.name: random.choice(each.within) for each in WEIGHTS}
    blue = {0: (-4.3, 0.0), 1: (0.6, 0.9), 2: (2.0, -1.5), 3: (-2.0, 0.0), 4: (-1.0, 2.0)}
    yellow = {0: (4.3, 0.0), 1: (2.5, 0.5), 2: (-2.0, 1.0)}
    scene = Scene((1.0, 1.0), blue, yellow, opponent="rush", parameters={"strategy": extremes})
    scene.play(seconds=3, always=[lambda scene: not scene.team.strategy.trouble])


def test_hysteresis_holds_between_its_conditions_and_forgets_after_a_gap():
    switch = Hysteresis()
    steps = [(1, True, False), (2, False, False), (3, False, True), (4, True, True), (6, False, False)]
    assert [switch.update(at(cycle), on, off) for cycle, on, off in steps] == [True, True, False, True, False]


def test_a_sticky_choice_changes_only_for_a_clearly_cheaper_option():
    choice = StickyChoice()
    steps = [(1, 1.1), (2, 0.9), (3, 0.7), (5, 1.1)]
    assert [choice.cheapest(at(cycle), {"a": 1.0, "b": b}, bonus=0.2) for cycle, b in steps] == ["a", "a", "b", "a"]


def test_a_timer_starts_again_after_a_gap():
    timer = Timer()
    assert [timer.elapsed(at(cycle)) for cycle in (1, 2, 3, 5)] == pytest.approx([0.0, 0.1, 0.2, 0.0])


def test_what_is_only_peeked_at_is_forgotten():
    held = Expiring(list)
    held.get(at(1)).append("kept")
    assert held.peek(at(2)) == ["kept"]
    assert held.peek(at(3)) == []


def test_a_new_strategy_has_loaded_every_kernel_that_its_python_calls():
    """In a process of its own, since other tests have loaded them in this one."""
    script = """
import sys
from strategy_node.strategy import Strategy
Strategy()
for name, module in list(sys.modules.items()):
    if name.startswith("strategy_node"):
        callers = [each for each in vars(module).values() if getattr(each, "__module__", "") == name]
        callers += [member for each in callers if isinstance(each, type) for member in vars(each).values()]
        plain = [getattr(each, "__wrapped__", each) for each in callers if not hasattr(each, "py_func")]
        for called in {called for each in plain if hasattr(each, "__code__") for called in each.__code__.co_names}:
            kernel = vars(module).get(called)
            if getattr(kernel, "signatures", None) == [] and kernel.__module__ == name:
                print(name, called)
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == ""
