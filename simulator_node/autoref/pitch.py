"""The rule book's geometry: who defends which end, where the ball is put, and where robots may stand."""

import math

from simulator_node.autoref.events import Kind, Restart
from simulator_node.truth import Player, TrueBall, Truth
from soccer_core.field import BALL_RADIUS, ROBOT_RADIUS, Field
from soccer_core.geometry import Rect, Vec, clamp
from soccer_core.league import Color

HALF_LINE = 0.005
AT_REST = 0.05  # m/s
# From a robot's centre, since the rule book measures from its rim.
CLEAR_OF_BALL = 0.5 + ROBOT_RADIUS
CLEAR_OF_AREA = 0.2 + ROBOT_RADIUS
BEHIND_PENALTY = 1.0 + ROBOT_RADIUS


class Pitch:
    """A field in the vision frame, with the teams' ends and keepers."""

    def __init__(self, field: Field, blue_defends_positive: bool) -> None:
        self.field = field
        self.blue_defends_positive = blue_defends_positive
        self.keepers = dict.fromkeys(Color, 0)
        self.action_time = 5.0 if field.is_division_a else 10.0  # s, for a free kick, a held ball, and progress
        self.inside = field.lines.grown(BALL_RADIUS + HALF_LINE)  # the ball's centre, while it is not wholly out
        self.area_front = field.length / 2 - field.defense_depth - HALF_LINE  # |x| at which the defense areas begin
        self._areas = {-1.0: field.our_area.grown(HALF_LINE), 1.0: field.their_area.grown(HALF_LINE)}

    def end(self, team: Color) -> float:
        """Returns the sign of x at the goal that the team defends."""
        return 1.0 if (team is Color.BLUE) == self.blue_defends_positive else -1.0

    def defender(self, place: Vec) -> Color:
        """Returns the team in whose half the place lies."""
        return Color.BLUE if (place.x > 0) == self.blue_defends_positive else Color.YELLOW

    def area(self, team: Color) -> Rect:
        """Returns the team's own defense area, lines included."""
        return self._areas[self.end(team)]

    def is_keeper(self, player: Player) -> bool:
        """Whether the robot is its team's keeper."""
        return player.id == self.keepers[player.color]

    def free_kick(self, team: Color, near: Vec, for_ball_out: bool = False) -> Restart:
        """Returns a free kick for the team, at the legal spot nearest to `near`."""
        return Restart(Kind.FREE_KICK, team, self.legal_spot(near), for_ball_out)

    def goal_line_kick(self, team: Color, exit: Vec) -> Restart:
        """Returns a goal kick or a corner kick for the team, on the side where the ball left."""
        inset = 1.0 if team is self.defender(exit) else 0.2
        x, y = self.field.length / 2 - inset, self.field.width / 2 - 0.2
        return Restart(Kind.FREE_KICK, team, Vec(math.copysign(x, exit.x), math.copysign(y, exit.y)), True)

    def penalty(self, team: Color) -> Restart:
        """Returns a penalty kick for the team, from the penalty mark."""
        run_up = 8.0 if self.field.is_division_a else 6.0
        return Restart(Kind.PENALTY, team, Vec(self.end(team.other) * (self.field.length / 2 - run_up), 0.0))

    def legal_spot(self, place: Vec) -> Vec:
        """Returns the nearest place that is 0.2 m inside the lines and 1 m from both defense areas."""
        place = self.field.lines.grown(-0.2).nearest(place)
        area = self.area(self.defender(place))
        if area.contains(place):
            front = math.copysign(self.area_front - 1.0, place.x)
            ways_out = Vec(front, place.y), Vec(place.x, math.copysign(area.max_y + 1.0, place.y))
            return min(ways_out, key=place.distance)
        return area.nearest(place).toward(place, 1.0) if area.distance(place) < 1.0 else place

    def needs_placing(self, ball: TrueBall, spot: Vec) -> bool:
        """Whether the ball has to be placed. One at rest near the spot, in the field and off the areas, need not."""
        place = ball.position
        near_area = self.area(self.defender(place)).distance(place) < 0.7
        lies_well = self.field.lines.contains(place) and place.distance(spot) < 1.0 and not near_area
        return not (lies_well and at_rest(ball))

    def can_be_fetched(self, place: Vec) -> bool:
        """Whether robots may be asked to place a ball: not from beyond the walls, their corners, or at a goal."""
        x, y, walls = abs(place.x), abs(place.y), self.field.walls
        at_goal = x > self.field.length / 2 and y < self.field.goal_width / 2 + 2 * ROBOT_RADIUS
        cornered = x > walls.max_x - 2 * ROBOT_RADIUS and y > walls.max_y - 2 * ROBOT_RADIUS
        return walls.contains(place) and not at_goal and not cornered

    def in_substitution_zone(self, place: Vec) -> bool:
        """Whether a robot there reaches into the margin, within 1 m of the halfway line."""
        return abs(place.x) <= 1.0 and abs(place.y) + ROBOT_RADIUS > self.field.width / 2

    def misplaced(self, restart: Restart, truth: Truth) -> list[Player]:
        """Returns the robots that a restart has to wait for, as they stand where they may not."""
        ball = truth.ball.position
        ours = [player for player in truth.robots if player.color is restart.team]
        kicker = min(ours, key=lambda player: truth.robots[player].position.distance(ball), default=None)
        exempt = kicker if restart.kind in (Kind.KICKOFF, Kind.PENALTY) else None
        return [
            player
            for player, robot in truth.robots.items()
            if player != exempt and not self.may_stand(restart, ball, player, robot.position)
        ]

    def may_stand(self, restart: Restart, ball: Vec, player: Player, place: Vec) -> bool:
        """Whether the rules let that robot stand at `place` before the restart."""
        if restart.kind is Kind.KICKOFF:
            return place.x * self.end(player.color) >= ROBOT_RADIUS and place.length >= CLEAR_OF_BALL
        if restart.kind is Kind.PENALTY:
            if player.color is restart.team or not self.is_keeper(player):
                return (place.x - ball.x) * self.end(restart.team) >= BEHIND_PENALTY
            off_line = abs(place.x - self.end(player.color) * self.field.length / 2)
            return off_line <= ROBOT_RADIUS + HALF_LINE and abs(place.y) <= self.field.goal_width / 2
        may_approach = restart.kind is Kind.FREE_KICK and player.color is restart.team
        clear_of_ball = may_approach or place.distance(ball) >= CLEAR_OF_BALL
        return clear_of_ball and self.area(player.color.other).distance(place) >= CLEAR_OF_AREA

    def crossing(self, before: Vec, after: Vec) -> Vec:
        """Returns where a ball that went from `before` to `after` left the field."""
        step, edge = after - before, self.inside.nearest(after)
        shares = [
            (edge[axis] - before[axis]) / step[axis] for axis in (0, 1) if edge[axis] != after[axis] and step[axis]
        ]
        return self.inside.nearest(before + step * clamp(min(shares, default=1.0), 0.0, 1.0))


def at_rest(ball: TrueBall) -> bool:
    """Whether the ball lies still on the ground."""
    return ball.velocity.length < AT_REST and not ball.height
