"""What shapes one robot's skills."""

import math
from dataclasses import dataclass

from soccer_core.settings import weight


@dataclass(frozen=True)
class ApproachSettings:
    """How a robot gets to the ball: curving in behind it, overtaking it, or running with it."""

    gain: float = weight(14.0, "Speed per metre left at the end of a move, where braking would chatter", "1/s", (2, 40))
    slow_hysteresis: float = weight(1.4, "Factor on chase.slow_ball at which a slow ball is fast again", "", (1, 3))
    incoming_distance: float = weight(0.15, "A ball is incoming with the robot this far ahead of it", "m", (0, 1))
    stand_off: float = weight(0.15, "Distance from the ball at which the curved approach ends", "m", (0.12, 0.4))
    curve: float = weight(1.2, "How far round the ball the curved approach aims", "rad", (0, 3.2))
    ball_gap: float = weight(0.01, "Gap that a robot keeps from the ball while it gets behind it", "m", (0.001, 0.1))
    overtake_ahead: float = weight(0.3, "How far ahead of the ball an overtaking robot aims", "m", (0, 1))
    overtake_aside: float = weight(0.17, "How far to the side of the ball it aims", "m", (0.1, 0.5))
    overtake_turn: float = weight(0.5, "How far it faces in toward the ball's line", "rad", (0, 1.57))
    overtake_gap: float = weight(0.03, "Gap that it keeps from the ball", "m", (0.001, 0.2))
    overtake_hysteresis: float = weight(0.03, "How far it must cross the ball's line to change sides", "m", (0, 0.3))
    run_offset: float = weight(0.16, "RoboDragons' L: distance behind a rolling ball to run at", "m", (0.12, 0.4))
    run_speed: float = weight(0.8, "Share of the top speed above which a ball is too fast to run with", "", (0.1, 1))
    run_closing_speed: float = weight(1.6, "Speed relative to the ball below which circling starts", "m/s", (0.2, 4))
    run_horizon: float = weight(4.0, "Longest time ahead at which a robot plans to join the ball", "s", (1, 10))


@dataclass(frozen=True)
class CircleSettings:
    """The last stretch: going round the ball while facing it, and stepping in."""

    start_distance: float = weight(0.42, "Distance from the ball at which circling takes over", "m", (0.2, 1))
    start_hysteresis: float = weight(0.1, "Hysteresis of that distance", "m", (0, 0.5))
    gap: float = weight(0.022, "Gap between hull and ball on the circle", "m", (0.005, 0.15))
    waiting_gap: float = weight(0.01, "Added to that gap while the robot may not step in", "m", (0, 0.1))
    ball_noise: float = weight(0.08, "A slower ball is treated as still: that is the tracker's noise", "m/s", (0, 0.5))
    ambiguous_angle: float = weight(2.9, "With more than this to go, it keeps its direction round", "rad", (1.6, 3.14))
    centripetal_share: float = weight(0.8, "Share of the acceleration that holds it on the circle", "", (0.1, 1))
    round_braking: float = weight(0.65, "Share of the acceleration that ends the way round", "", (0.1, 1))
    radial_braking: float = weight(0.55, "Share of the acceleration that ends the way in", "", (0.1, 1))
    touch_speed: float = weight(0.35, "Speed at which the kicker meets the ball", "m/s", (0.05, 1.5))
    lined_up_angle: float = weight(1.0, "A robot with more to go round is not lined up", "rad", (0.1, 1.57))
    lined_up_offset: float = weight(0.016, "Sideways error of a lined-up robot, at the ball", "m", (0.002, 0.035))
    offset_hysteresis: float = weight(0.014, "Hysteresis of that error", "m", (0, 0.05))
    offset_slope: float = weight(0.25, "What each metre from the ball adds to that error", "", (0, 1))
    lined_up_heading: float = weight(0.25, "Heading error of a lined-up robot, unless a kick sets it", "rad", (0.02, 1))
    abort_heading: float = weight(0.3, "Heading error at which it stops stepping in", "rad", (0.05, 1.5))
    heading_slope: float = weight(3.0, "What each metre from the ball adds to those errors", "rad/m", (0, 10))
    heading_lead: float = weight(0.7, "How far the heading runs ahead of the way round", "rad", (0, 1.57))
    response_time: float = weight(0.03, "Time by which a turning velocity is commanded early", "s", (0, 0.2))


@dataclass(frozen=True)
class KickSettings:
    """How a moving ball is kicked or received."""

    chase_angle: float = weight(math.radians(45), "A ball that must turn less is kicked on the run", "rad", (0, 1.57))
    touch_angle: float = weight(math.radians(125), "One that must turn more is kicked as it comes", "rad", (1.57, 3.2))
    angle_hysteresis: float = weight(math.radians(10), "Hysteresis of both angles", "rad", (0, 0.7))
    backspin_loss: float = weight(0.3, "Speed that the dribbler's backspin takes off a kick", "m/s", (0, 1.5))
    step_in_angle: float = weight(0.4, "Heading error below which a robot drives into a held ball", "rad", (0, 1))
    near_distance: float = weight(0.5, "Within this, the aim is from where the ball is now", "m", (0.15, 2))
    restart_tolerance: float = weight(0.3, "Heading error at which a restart's taker is still armed", "rad", (0.05, 1))
    area_room: float = weight(0.12, "Room to a defense area that a robot needs behind the ball", "m", (0.09, 0.5))
    goal_line_room: float = weight(0.1, "How far over a goal line a robot may stand to kick", "m", (0, 0.3))
    contested_lead: float = weight(0.6, "With less lead, a robot takes the ball first and then turns", "s", (0, 3))
    contested_hysteresis: float = weight(0.6, "Hysteresis of that lead", "s", (0, 3))
    contested_angle: float = weight(0.7, "It does so only with more than this to go round", "rad", (0, 3.2))
    cushion: float = weight(0.15, "Share of the ball's speed at which a receiver gives way")
    max_cushion: float = weight(0.3, "Top speed of giving way", "m/s", (0, 2))
    final_offset: float = weight(0.06, "That needs the dribbler this near to the ball's line", "m", (0.01, 0.3))
    final_speed: float = weight(1.0, "That needs the robot to be slower than this", "m/s", (0.1, 3))
    rebound: float = weight(0.25, "Share of an incoming ball's speed that is taken off a one-touch shot")
    restitution: float = weight(0.1, "Share of that speed which the aim expects to be added to the kick")
    spin_kept: float = weight(0.8, "Share of an incoming ball's spin that outlasts a one-touch kick")
    least_roll_speed: float = weight(1.0, "The aim takes such a ball to roll no slower than this", "m/s", (0.3, 3))
    mouth_depth: float = weight(0.016, "How far a ball sinks into the dribbler before it is kicked", "m", (0, 0.03))
    dive_time: float = weight(1.0, "With less time, a receiver crosses the line without stopping", "s", (0, 3))
    dive_offset: float = weight(0.02, "A robot this near to its point does not dive past it", "m", (0, 0.1))
    touch_tolerance: float = weight(0.15, "Least heading error that a one-touch kick accepts", "rad", (0.02, 0.6))
    touch_tolerance_factor: float = weight(2.0, "It also accepts this many times the aim's tolerance", "", (1, 5))
    touch_time: float = weight(0.12, "Time for which a one-touch kick stays armed after contact", "s", (0, 0.5))


@dataclass(frozen=True)
class StealSettings:
    """How the ball is taken off an opponent."""

    open_angle: float = weight(1.0, "Angle from its front within which its body is not in the way", "rad", (0, 1.57))
    start_margin: float = weight(0.5, "Added to that angle for starting to push in", "rad", (0, 1.57))
    stand_off: float = weight(0.2, "Distance from the ball that the robot first makes for", "m", (0.12, 0.6))
    look_ahead: float = weight(0.2, "It aims where the opponent takes the ball in this time", "s", (0, 1))
    max_foe_speed: float = weight(1.0, "Most of the opponent's speed that this allows for", "m/s", (0, 4))
    turned_away_angle: float = weight(2.2, "An opponent this far round has its back to our goal", "rad", (1, 3.2))
    guard_time: float = weight(0.0, "Time for which the robot then waits behind it; 0 tackles at once", "s", (0, 10))
    help_time: float = weight(0.0, "It waits this much longer while a team-mate could tackle", "s", (0, 10))
    help_distance: float = weight(1.0, "A team-mate this near to the opponent could", "m", (0, 3))
    tackle_angle: float = weight(1.8, "That team-mate drives in from within this angle of its front", "rad", (0, 3.2))
    push_speed: float = weight(0.7, "Speed at which a robot drives into a ball that an opponent holds", "m/s", (0, 1.4))
    duel_time: float = weight(0.4, "An opponent that has had the ball this long is tackled by two", "s", (0, 60))
    duel_distance: float = weight(0.25, "A duel ends once no opponent is this near to the ball", "m", (0.12, 1))
    guard_distance: float = weight(0.3, "Its distance from the opponent meanwhile", "m", (0.2, 1))


@dataclass(frozen=True)
class SearchSettings:
    """The spiral on which a robot looks for a lost ball."""

    speed: float = weight(0.8, "Top speed near the spiral", "m/s", (0.1, 3))
    slow_distance: float = weight(1.0, "Distance from the next point within which that holds", "m", (0.1, 5))
    turn: float = weight(0.9, "Angle from one point of the spiral to the next", "rad", (0.1, 3))
    growth: float = weight(0.07, "Growth of the radius from one point to the next", "m", (0.01, 0.5))
    points: float = weight(40.0, "Number of points after which the spiral starts again", "", (5, 200))
    line_margin: float = weight(0.2, "Distance that the spiral keeps from the lines", "m", (-0.2, 1))
    reached_distance: float = weight(0.12, "A point this near has been reached", "m", (0.02, 0.5))
    timeout: float = weight(1.5, "A point is skipped once the robot is this late for it", "s", (0.2, 10))


@dataclass(frozen=True)
class PlacementSettings:
    """How the ball is placed for a restart."""

    pass_distance: float = weight(3.0, "A longer placement is done by a pass", "m", (1, 15))
    pass_hysteresis: float = weight(2.0, "Hysteresis of that distance", "m", (0, 5))
    pass_timeout: float = weight(12.0, "Time after which the ball is carried instead", "s", (0, 30))
    pass_arrival_speed: float = weight(1.8, "Speed at which the pass reaches the target", "m/s", (0.3, 4))
    pass_tolerance: float = weight(0.03, "Heading error that the pass accepts", "rad", (0.005, 0.3))
    pass_alignment: float = weight(0.9, "Cosine to the target above which a rolling ball is that pass")
    receiver_distance: float = weight(0.3, "The pass waits for a robot this near to the target", "m", (0.1, 2))
    obstructed_distance: float = weight(0.02, "A ball this far from a free spot is first pulled clear", "m", (0, 0.2))
    goal_line_gap: float = weight(0.1, "How far out of a goal's mouth the ball is pulled", "m", (0.02, 0.5))
    pull_speed: float = weight(0.4, "Top speed of pulling the ball backward", "m/s", (0.1, 1))
    pull_overshoot: float = weight(0.05, "How far past the free spot the ball is pulled", "m", (0, 0.2))
    pull_tolerance: float = weight(0.06, "A pull ends this near to its spot", "m", (0.02, 0.2))
    carry_speed: float = weight(1.6, "Top speed of carrying the ball", "m/s", (0.2, 3))
    steer_distance: float = weight(0.25, "Nearer to the target, the robot keeps its heading", "m", (0.1, 1))
    pivot_angle: float = weight(0.5, "With a larger heading error, it turns before it carries", "rad", (0.1, 3.2))
    exact_error: float = weight(0.03, "The ball is released this near to the target", "m", (0.005, 0.14))
    fair_error: float = weight(0.12, "It is also released this near, after the settling time", "m", (0.02, 0.14))
    settling_time: float = weight(1.0, "Time spent on the last centimetres", "s", (0, 5))
    retry_error: float = weight(0.14, "A ball that ends up further off is fetched again", "m", (0.03, 0.15))
    release_speed: float = weight(0.12, "Speed below which the robot may release the ball", "m/s", (0.02, 0.5))
    spin_down_time: float = weight(0.45, "Time that the dribbler needs to stop", "s", (0, 3))
    back_off_speed: float = weight(0.25, "Speed of backing away from the ball", "m/s", (0.05, 1))
    back_off_gap: float = weight(0.06, "Gap to the ball at which backing away ends", "m", (0.02, 0.3))
    leaving_gap: float = weight(0.05, "Gap that the robot then keeps from the ball", "m", (0.01, 0.3))
    wall_margin: float = weight(0.15, "It leaves toward the centre rather than this near to a wall", "m", (0.09, 1))
    unseen_timeout: float = weight(0.2, "A ball unseen for longer is trusted to lie where it was put", "s", (0, 2))
    blocked_speed: float = weight(0.15, "A slower carrier makes no headway", "m/s", (0.02, 0.5))
    blocked_timeout: float = weight(1.5, "Time without headway after which it drives round", "s", (0.3, 10))
    swerve_range: float = weight(1.5, "A carrier swerves for robots up to this far ahead", "m", (0.3, 5))
    swerve_lane: float = weight(0.3, "It swerves for robots this near to its line", "m", (0.1, 1))
    swerve_offset: float = weight(0.4, "How far beside such a robot it aims", "m", (0.2, 1))
    final_distance: float = weight(0.4, "Nearer to the target, it neither swerves nor drives round", "m", (0.1, 1))
    detour_speed: float = weight(0.5, "Top speed of driving round a row of robots", "m/s", (0.1, 1.5))
    detour_turn: float = weight(0.1, "How far its heading may lead toward its way meanwhile", "rad", (0.02, 1))
    detour_room: float = weight(0.6, "Room at which driving round ends", "m", (0.25, 2))


@dataclass(frozen=True)
class PenaltySettings:
    """How we take a penalty: short pushes toward the goal, then a shot."""

    shot_chance: float = weight(0.85, "The taker shoots as soon as a shot's chance is higher")
    shot_gap: float = weight(1.0, "Distance from their area at which the pushes leave the ball", "m", (0.2, 4))
    shot_margin: float = weight(0.1, "The taker shoots with the ball this much further out", "m", (0, 1))
    keeper_distance: float = weight(1.3, "It also shoots once their keeper is this near", "m", (0.3, 4))
    time_reserve: float = weight(3.0, "It also shoots with this much time left", "s", (0.5, 9))
    push_speed: float = weight(1.0, "Most speed that a push adds to the ball", "m/s", (0.2, 3))
    min_push_speed: float = weight(0.2, "Least speed that a push adds", "m/s", (0.05, 1))
    push_again_speed: float = weight(0.5, "The ball is pushed again once it is slower", "m/s", (0.1, 2))
    push_hysteresis: float = weight(0.5, "Hysteresis of that speed", "m/s", (0, 2))
    push_tolerance: float = weight(0.15, "Heading error that a push accepts", "rad", (0.02, 0.6))


@dataclass(frozen=True)
class ObstructedSettings:
    """How a ball is got out from beside a wall, a post or a robot."""

    turning_gap: float = weight(0.08, "Gap to anything solid that going round the ball needs", "m", (0.02, 0.3))
    hysteresis: float = weight(0.05, "How much less of that gap makes a ball obstructed", "m", (0, 0.2))
    pull_length: float = weight(0.2, "How far behind the ball a robot aims while it pulls it back", "m", (0.05, 0.6))
    stand_off: float = weight(0.2, "Distance from the ball at which the robot lines up", "m", (0.13, 0.4))
    stance_gap: float = weight(0.05, "Gap to anything solid that the robot wants behind the ball", "m", (0, 0.2))
    blocked_cost: float = weight(60.0, "Turn that is worth each metre of that gap", "rad/m", (1, 300))
    heading_hysteresis: float = weight(0.4, "Bonus on the present direction of approach", "rad", (0, 2))
    behind_angle: float = weight(0.3, "The robot steps in from within this angle of that direction", "rad", (0.05, 1))
    retry_turn: float = weight(1.2, "Turn of that direction after each failed try", "rad", (0, 3.2))
    aimed_angle: float = weight(
        0.3, "A robot that must turn less kicks an obstructed ball where it lies", "rad", (0, 1)
    )


@dataclass(frozen=True)
class AbilitySettings:
    """How robots that lack an ability are used."""

    test_speed: float = weight(0.4, "Speed of the to and fro that shows when a robot drives again", "m/s", (0.3, 1))
    test_time: float = weight(0.4, "Time for which it is told to go each way", "s", (0.3, 2))
    unseen_timeout: float = weight(0.3, "A robot unseen for this much longer than the others stops", "s", (0.1, 5))
    unseen_memory: float = weight(5.0, "It stays an obstacle this long, and while it answers", "s", (0, 60))
    unsuited_cost: float = weight(5.0, "Added to a robot's time to a role that it lacks the ability for", "s", (0, 30))
    no_dribbler_cost: float = weight(0.3, "Added to the time to the ball of a robot with no dribbler", "s", (0, 5))
    forced_kick_delay: float = weight(0.06, "Time that a ball must be seen at the kicker to force a kick", "s", (0, 1))
    exit_distance: float = weight(0.2, "How far out of our area a keeper that cannot kick takes the ball", "m", (0, 1))
