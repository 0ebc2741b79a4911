from soccer_core.game import Phase
from strategy_node.analysis.view import View
from strategy_node.playbook import play
from strategy_node.roles import Forward, Keeper, Receiver, Role, Striker, Wall


@play(Phase.RUNNING, when=lambda view: view.game.us.score <= view.game.them.score)
def all_out(view: View) -> list[Role]:
    """Until we lead, leave one at the back and send the rest forward."""
    return [Keeper(), Striker(), Receiver(), Wall(size=1), *(Forward(rank) for rank in range(8))]


from soccer_core.geometry import Vec


class Poacher(Role):
    """Lurks at the corner of their area, on the far side from the ball."""

    def place(self, view: View) -> Vec:
        ball, area = view.ball.position, view.field.their_area
        left = view.memory.latch("poacher's side", on=ball.y < -0.3, off=ball.y > 0.3)
        place = Vec(area.min_x - 0.5, area.max_y if left else area.min_y)
        view.canvas.circle("poacher", place, 0.2)
        return place


@play(Phase.OUR_FREE_KICK)
def poach(view: View) -> list[Role]:
    return [Keeper(), Striker(), Receiver(), Poacher(), Wall(size=2), Forward()]
