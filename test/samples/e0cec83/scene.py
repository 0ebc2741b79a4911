from soccer_cli.checks import no_foul, no_goal, touches_ball
from soccer_cli.scene import Scene, rolling

scene = Scene(ball=rolling((-2.0, 1.0), toward=(-4.5, -0.4), speed=6.0), blue={0: (-4.3, 0.0)})
scene.play(seconds=2, always=[no_goal, no_foul], eventually=[touches_ball(0)])
scene.plot("save.png")
