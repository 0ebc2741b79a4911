from soccer_cli.checks import no_foul, robot_near
from soccer_cli.scene import Scene
from soccer_core.league import Call


def test_the_poacher_takes_the_far_corner():
    blue = {0: (-4.3, 0.0), 1: (-2.0, -2.0), 2: (2.5, 0.0), 3: (1.5, -1.0)}
    scene = Scene(ball=(2.0, -2.8), blue=blue, call=Call.DIRECT_FREE_BLUE, playbook="my_plays.py")
    scene.play(seconds=3, always=[no_foul], eventually=[robot_near(2, (3.0, 1.0), within=0.3)])
