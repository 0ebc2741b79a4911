"""What decides who goes for the ball, and where the others stand."""

import math
from dataclasses import dataclass

from soccer_core.settings import weight


@dataclass(frozen=True)
class ChaseSettings:
    """Who goes for the ball, where they meet it, and whose ball it is."""

    slow_ball: float = weight(0.7, "A robot goes round a slower ball as if it lay still", "m/s", (0.1, 2))
    fast_ball: float = weight(1.4, "A robot beside a faster ball cannot count on keeping it", "m/s", (0.2, 4))
    still_ball: float = weight(0.1, "A slower ball is at rest", "m/s", (0.02, 0.5))
    lost_timeout: float = weight(2.5, "Time unseen after which we search for the ball", "s", (0.2, 20))
    hidden_timeout: float = weight(7.5, "That time when the ball vanished at a robot's dribbler", "s", (0.2, 20))
    reach: float = weight(0.06, "A ball that passes this near a robot's centre counts as caught", "m", (0, 0.15))
    catching_speed: float = weight(0.9, "A robot this slow takes a ball without having stopped", "m/s", (0, 3))
    hysteresis: float = weight(0.3, "Bonus on the present chaser's time to the ball", "s", (0, 2))
    receiver_bonus: float = weight(0.6, "Bonus on the time of the receiver of a pass that is on its way", "s", (0, 3))
    beside_distance: float = weight(0.2, "A robot this near to a slow ball keeps it", "m", (0.1, 1))
    beside_time: float = weight(0.1, "Time to the ball that such a robot is given", "s", (0, 1))
    late_penalty: float = weight(0.5, "Added to the time of a robot that gets there too late to play", "s", (0, 3))
    their_hysteresis: float = weight(0.15, "Bonus on the time of the opponent that we take for theirs", "s", (0, 2))
    their_taker_hysteresis: float = weight(0.3, "Bonus on the distance of their restart's taker", "m", (0, 2))
    attack_lead: float = weight(0.15, "We attack once we would be at the ball this much sooner", "s", (-2, 2))
    attack_hysteresis: float = weight(0.35, "Hysteresis of that lead", "s", (0, 2))
    min_roll: float = weight(0.3, "A ball that rolls less far is met at the first chance", "m", (0, 2))
    max_delay: float = weight(0.45, "How much later a robot takes the ball in order to stand still", "s", (0, 2))
    contested_delay: float = weight(0.05, "That delay when an opponent would get there first", "s", (0, 1))
    max_lateness: float = weight(0.05, "A robot with this much braking left still stops the ball", "s", (0, 0.5))
    spare_time: float = weight(0.12, "Time by which a robot likes to beat the ball to the point", "s", (0, 1))
    contested_lead: float = weight(0.36, "With less lead on the opponents, it spares no time", "s", (0, 2))
    long_chase: float = weight(0.8, "A dive across the ball's line must save this much time", "s", (0, 3))
    glancing_speed: float = weight(1.3, "A faster dive only knocks the ball away", "m/s", (0, 4))
    dive_reach: float = weight(0.12, "A dive that ends this near to the ball's line still hits it", "m", (0, 0.3))
    geometric_lead: float = weight(0.3, "The geometric rule aims where the ball is after this time", "s", (0, 2))
    geometric_slope: float = weight(0.5, "What each metre beside or behind the ball adds to that", "s/m", (0, 2))
    out_margin: float = weight(0.06, "A ball this far beyond a line has left the field", "m", (0.03, 0.3))
    whistle_time: float = weight(2.0, "Time for which we then leave it alone, and expect a stoppage", "s", (0, 5))


@dataclass(frozen=True)
class OpeningSettings:
    """Where attackers without the ball go: Triton's gap map, weighted by the shot from each place."""

    periods: float = weight(3.0, "Number of analysis periods for which the openings are kept", "", (1, 20))
    room: float = weight(1.0, "F2: distance from the nearest opponent that earns full marks", "m", (0.2, 4))
    lane: float = weight(0.5, "F3: distance of opponents from the pass's lane that earns full marks", "m", (0.1, 2))
    cone: float = weight(math.radians(60), "F3 counts opponents within this angle of the lane", "rad", (0.1, 1.57))
    room_floor: float = weight(0.3, "Added to F2, so that a marked place keeps some score", "", (0, 3))
    lane_floor: float = weight(0.2, "Added to F3, so that a screened place keeps some score", "", (0, 3))
    midway_weight: float = weight(0.06, "Weight of F4, being midway to their goal line, beside a goal's chance")
    shot_clearance: float = weight(0.8, "Distance to keep from the line of the striker's shot", "m", (0.05, 3))
    min_distance: float = weight(1.0, "A place nearer to the ball scores nothing; 1 m further, fully", "m", (0, 4))
    spacing: float = weight(0.25, "Distance between two attackers, as a share of the field's length", "", (0.02, 0.6))
    hysteresis: float = weight(0.6, "Share by which a distant place must beat the present one", "", (0, 5))
    taken_distance: float = weight(0.9, "An opening this near to a pass's target is the receiver's", "m", (0, 3))
    taken_hysteresis: float = weight(0.4, "Hysteresis of that distance", "m", (0, 2))
    support_distance: float = weight(0.2, "The supporter's distance from the ball, per field length", "", (0.05, 0.5))
    support_offset: float = weight(0.5, "How far the supporter stands in from the ball's side", "m", (0, 2))
    support_hysteresis: float = weight(0.4, "How far the ball must cross the middle to change that side", "m", (0, 2))
    support_line_margin: float = weight(0.3, "Distance that the supporter keeps from the lines", "m", (0, 1))


@dataclass(frozen=True)
class DefenseSettings:
    """Where their next shot is expected from, whom we mark, and where the wall stands."""

    pass_speed: float = weight(1.5, "A faster ball is taken for their pass", "m/s", (0.3, 5))
    pass_hysteresis: float = weight(0.5, "Hysteresis of that speed", "m/s", (0, 2))
    ball_look_ahead: float = weight(0.15, "Defenders face a slower ball's place after this time", "s", (0, 1))
    foe_look_ahead: float = weight(0.2, "Opponents are marked where they will be after this time", "s", (0, 1))
    shooter_distance: float = weight(1.5, "Their chaser is no receiver when this near to the shot's place", "m", (0, 5))
    one_touch_bonus: float = weight(0.5, "Share by which a straight one-touch shot raises a threat", "", (0, 3))
    one_touch_angle: float = weight(1.6, "Turn of the ball at which that bonus is gone", "rad", (0.1, 3.2))
    threat_hysteresis: float = weight(1.25, "Factor by which a threat must beat another to overtake it", "", (1, 3))
    their_pass_speed: float = weight(0.75, "Their passes' mean speed, as a share of the top kick speed", "", (0.2, 1))
    min_mark_distance: float = weight(0.25, "Least distance of a marker from its opponent", "m", (0.18, 1))
    max_mark_distance: float = weight(0.5, "Most distance of a marker from its opponent", "m", (0.18, 2))
    mark_goal_side: float = weight(0.8, "Share of that distance by which it then shifts toward our goal", "", (0, 2))
    area_gap: float = weight(0.05, "Gap between a defender's hull and our defense area", "m", (0.02, 0.6))
    wall_gap: float = weight(0.025, "Least gap between the hulls of neighbours in a wall", "m", (0.005, 0.2))
    wall_stretch: float = weight(2.2, "Widest spacing of a wall, as a multiple of its tightest", "", (1, 5))
    lone_wall_offset: float = weight(0.7, "Share of the way to the near post's line at which a wall of one stands")
    lone_wall_hysteresis: float = weight(0.3, "How far the ball must cross the middle to change that post", "m", (0, 2))
    block_speed: float = weight(1.5, "A defender steps into the way of a shot that is faster", "m/s", (0.2, 6))
    block_reach: float = weight(0.35, "It does so if the shot passes this near", "m", (0, 1.5))


@dataclass(frozen=True)
class KeeperSettings:
    """Where the keeper stands, how it saves, and when the ball is its own."""

    wide_margin: float = weight(0.25, "A ball that seems to miss the goal by less is treated as a shot", "m", (0, 1))
    short_margin: float = weight(0.1, "So is one that seems to stop short by less", "m", (0, 1))
    past_line_margin: float = weight(0.05, "So is one that seems over the line by less", "m", (0, 0.2))
    min_shot_speed: float = weight(0.15, "A slower ball is no shot", "m/s", (0.02, 2))
    dive_time: float = weight(1.5, "With less time, the keeper crosses the shot's line without stopping", "s", (0, 3))
    line_gap: float = weight(0.02, "Least gap between the keeper's hull and the goal line", "m", (0, 0.3))
    min_shooter_depth: float = weight(0.05, "A shooter is taken to be this far in front of that line", "m", (0.01, 1))
    max_depth: float = weight(0.85, "Furthest that the keeper comes out, as a share of the area's depth")
    guarded_depth: float = weight(0.5, "That share while an opponent could take a pass near our goal")
    receiver_range: float = weight(0.4, "Near our goal is within this share of the field's length")
    shooter_distance: float = weight(0.3, "Distance that the keeper keeps from the shooter", "m", (0.1, 1.5))
    come_out_gain: float = weight(0.05, "It comes out if that closes this much of the open gap", "m", (0, 1))
    come_out_hysteresis: float = weight(0.04, "Hysteresis of that gain", "m", (0, 0.5))
    shot_speed: float = weight(0.88, "Their shots' mean speed, as a share of the top kick speed", "", (0.3, 1.1))
    reaction_time: float = weight(0.03, "Time from a kick's first frame to knowing its line", "s", (0, 0.5))
    hull_share: float = weight(0.9, "Share of the keeper's width that stops a shot", "", (0.3, 1))
    penalty_span: float = weight(0.125, "Sideways shift toward a penalty taker's aim, per goal width", "", (0, 0.4))
    rush_gap: float = weight(0.15, "Distance from the ball at which the keeper meets a penalty's taker", "m", (0.1, 3))
    rush_step: float = weight(0.8, "How far ahead it aims on the way, which limits its speed", "m", (0.1, 6))
    penalty_shot_speed: float = weight(3.0, "A slower ball is only the taker's push", "m/s", (0.5, 6))
    claim_margin: float = weight(0.03, "A ball that stops this near to our area is the keeper's", "m", (0, 0.2))
    claim_hysteresis: float = weight(0.09, "Hysteresis of that distance", "m", (0, 0.5))
    lone_lead: float = weight(1.0, "A keeper with no team-mates leaves its area with this lead", "s", (0, 5))
    lone_hysteresis: float = weight(0.7, "Hysteresis of that lead", "s", (0, 3))


@dataclass(frozen=True)
class LineUpSettings:
    """How many robots the default plays give to each job. Places along the field are shares of its length."""

    attack_marking: float = weight(0.35, "While we attack, opponents this near to our goal line are marked")
    defense_marking: float = weight(0.5, "While we defend, opponents this near to our goal line are marked")
    restart_marking: float = weight(0.7, "At their free kick, opponents this near to our goal line are marked")
    marking_hysteresis: float = weight(0.7, "Hysteresis of those distances", "m", (0, 3))
    deep_ball: float = weight(0.2, "Our attack keeps a wall of two with the ball this far behind halfway", "", (0, 0.5))
    deep_hysteresis: float = weight(0.075, "Hysteresis of that place", "", (0, 0.3))
    far_ball: float = weight(0.0, "With the ball this far past halfway, our defense has a wall of one", "", (-0.5, 0.5))
    far_hysteresis: float = weight(0.125, "Hysteresis of that place", "", (0, 0.3))
    sure_shot: float = weight(0.85, "With a likelier shot no pass is needed, so the supporter comes before forwards")
    sure_shot_hysteresis: float = weight(0.15, "Hysteresis of that chance")
    corner_hysteresis: float = weight(0.3, "Hysteresis of the line past which a free kick is a corner", "m", (0, 1))
    stoppage_gap: float = weight(0.1, "Distance that robots keep beyond what a stoppage demands", "m", (0.03, 0.6))
    taker_distance: float = weight(
        0.25, "The taker's distance from the ball at a kick-off or penalty", "m", (0.15, 0.4)
    )
    taker_ball_gap: float = weight(0.08, "Gap that a taker keeps from the ball on its way there", "m", (0.02, 0.3))
    ball_gap: float = weight(0.1, "Gap that a robot on its way to a place keeps from the ball", "m", (0, 0.5))
    penalty_gap: float = weight(0.4, "Distance that the others keep beyond what a penalty demands", "m", (0.15, 1))


@dataclass(frozen=True)
class AssignmentSettings:
    """Which robot takes which role, by the least total cost of their arrival times."""

    period: float = weight(0.08, "Period of the costly analyses: assignment, pass map and threats", "s", (0.01, 0.5))
    hysteresis: float = weight(0.3, "Taken off a robot's time to the role that it has", "s", (0, 2))
    kept_share: float = weight(0.85, "Factor on a robot's time to the role that it has")
    square_weight: float = weight(0.2, "Weight of a time's square: two short runs beat a long one", "1/s", (0, 2))
    priority_weight: float = weight(0.5, "Share by which the first role's cost counts more than the last's", "", (0, 5))


@dataclass(frozen=True)
class ProgressSettings:
    """When a robot's job counts as stalled, and what follows."""

    timeout: float = weight(3.0, "Time without progress after which a robot has stalled", "s", (0.5, 30))
    step: float = weight(0.1, "Distance that the robot must gain, or the ball move, to count", "m", (0.02, 1))
    new_job: float = weight(0.7, "A robot whose way grows by this much has been given a new job", "m", (0.1, 5))
    arrived: float = weight(1.0, "A robot this near to its place has nothing to get on with", "m", (0.1, 3))
    penalty: float = weight(2.0, "Added to a stalled robot's time to its job", "s", (0, 10))
    penalty_time: float = weight(4.0, "Time for which that holds", "s", (0, 20))
    fresh_ball: float = weight(0.4, "Failed tries are forgotten once the ball has moved this far", "m", (0.1, 2))
