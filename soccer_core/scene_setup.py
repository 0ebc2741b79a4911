"""One moment of a match as the start of a `Scene`, and as the text of a test that plays that scene."""

import math
import re
from pathlib import Path
from typing import Any, NamedTuple

from soccer_core.game import GameState, Phase
from soccer_core.league import Call
from soccer_core.settings import BadInput
from soccer_core.world import BallState, Robot, World

TEST_SECONDS = 4.0

# In a scene we are blue, whatever our colour was. A restart that has begun needs its preparation first.
_CALLS = {
    Phase.HALT: (Call.HALT,),
    Phase.TIMEOUT: (Call.HALT,),
    Phase.STOP: (Call.STOP,),
    Phase.RUNNING: (Call.FORCE_START,),
    Phase.PREPARE_OUR_KICKOFF: (Call.PREPARE_KICKOFF_BLUE,),
    Phase.PREPARE_THEIR_KICKOFF: (Call.PREPARE_KICKOFF_YELLOW,),
    Phase.OUR_KICKOFF: (Call.PREPARE_KICKOFF_BLUE, Call.NORMAL_START),
    Phase.THEIR_KICKOFF: (Call.PREPARE_KICKOFF_YELLOW, Call.NORMAL_START),
    Phase.OUR_FREE_KICK: (Call.DIRECT_FREE_BLUE,),
    Phase.THEIR_FREE_KICK: (Call.DIRECT_FREE_YELLOW,),
    Phase.PREPARE_OUR_PENALTY: (Call.PREPARE_PENALTY_BLUE,),
    Phase.PREPARE_THEIR_PENALTY: (Call.PREPARE_PENALTY_YELLOW,),
    Phase.OUR_PENALTY: (Call.PREPARE_PENALTY_BLUE, Call.NORMAL_START),
    Phase.THEIR_PENALTY: (Call.PREPARE_PENALTY_YELLOW, Call.NORMAL_START),
    Phase.OUR_PLACEMENT: (Call.BALL_PLACEMENT_BLUE,),
    Phase.THEIR_PLACEMENT: (Call.BALL_PLACEMENT_YELLOW,),
}

_TEST = '''"""A moment of a match, as a test. We are blue and attack +x, whatever our colour and side were."""

from soccer_core.geometry import Vec
from soccer_core.league import Call
from soccer_match.checks import no_foul, no_goal_against
from soccer_match.scene import MovingBall, Scene


# From {origin!a}
def {name}():
    scene = Scene(
        ball=MovingBall(Vec{ball[0]}, Vec{ball[1]}, height={ball[2]}, climb={ball[3]}, rolling={ball[4]}),
        blue={{  # x, y, heading, vx, vy
{blue}        }},
        yellow={{
{yellow}        }},
        call=Call.{call},
{keywords}    )
{later_calls}    scene.play(seconds={seconds:g}, always=[no_goal_against, no_foul])
'''

Numbers = tuple[float, ...]


class SceneSetup(NamedTuple):
    """The arguments of a `Scene` that begins at a recorded moment, rounded to the millimetre."""

    ball: tuple[Numbers, Numbers, float, float, bool]  # those of `MovingBall`
    blue: dict[int, Numbers]
    yellow: dict[int, Numbers]
    calls: tuple[Call, ...]  # to give one after the other
    keywords: dict[str, Any]


def scene_setup(world: World, game: GameState) -> SceneSetup:
    """Returns the set-up for a world and its game state. The default playbook stands in for the opponent.

    Raises BadInput if there is no ball.
    """
    if (ball := world.ball) is None:
        raise BadInput("no ball had been seen at that moment, so it cannot start a scene")
    height, climb = _rounded(ball.height, ball.climb)
    moving = _rounded(*ball.position), _rounded(*ball.velocity), height, climb, ball.state is BallState.ROLLING
    keywords: dict[str, Any] = {"placement": _rounded(*game.placement)} if game.placement else {}
    keywords |= {"keeper": game.us.keeper, "opponent_keeper": game.them.keeper, "opponent": "default"}
    keywords["division"] = "A" if world.field.is_division_a else "B"
    return SceneSetup(moving, _robots(world.friends), _robots(world.foes), _CALLS[game.phase], keywords)


def pytest_name(file: str, at: float) -> str:
    """Returns a name for the test of that second of a recording, such as test_final_at_12_50."""
    stem = Path(file).name.partition(".")[0]
    return re.sub(r"[^a-z0-9]+", "_", f"test_{stem}_at_{at:.2f}".lower())


def pytest_source(setup: SceneSetup, file: str, at: float, playbook: str = "default") -> str:
    """Returns the text of a pytest file that plays the scene, and asks that we neither concede nor foul."""
    keywords = setup.keywords | {"playbook": playbook}
    return _TEST.format(
        origin=f"{file}, at {at:.3f} s",
        name=pytest_name(file, at),
        ball=setup.ball,
        blue="".join(f"            {id}: {state},\n" for id, state in setup.blue.items()),
        yellow="".join(f"            {id}: {state},\n" for id, state in setup.yellow.items()),
        call=setup.calls[0].name,
        keywords="".join(f"        {name}={_literal(value)},\n" for name, value in keywords.items()),
        later_calls="".join(f"    scene.step()\n    scene.give(Call.{call.name})\n" for call in setup.calls[1:]),
        seconds=TEST_SECONDS,
    )


def _literal(value: object) -> str:
    """Returns the Python for a value, with text in double quotes as formatters write it."""
    text = ascii(value)
    return f'"{text[1:-1]}"' if isinstance(value, str) and '"' not in text else text


def _robots(robots: tuple[Robot, ...]) -> dict[int, Numbers]:
    return {robot.id: _rounded(*robot.position, robot.heading, *robot.velocity) for robot in robots}


def _rounded(*numbers: float) -> Numbers:
    if not all(map(math.isfinite, numbers)):
        raise BadInput("the world at that moment holds a number that is not finite")
    return tuple(round(float(number), 3) + 0.0 for number in numbers)  # adding zero turns -0.0 into 0.0
