"""What the robot on the ball weighs when it chooses between a shot, a pass, a dribble and a clearance."""

import math
from dataclasses import dataclass

from soccer_core.settings import weight


@dataclass(frozen=True)
class ActionSettings:
    """How the options of the robot on the ball are scored against each other."""

    hysteresis: float = weight(0.25, "Bonus on the logarithm of the present option's score", "", (0, 2))
    possession_value: float = weight(0.08, "Chance of a goal that comes from having the ball at the halfway line")
    possession_slope: float = weight(0.15, "Rise of that chance from our goal line to theirs", "", (0, 0.16))
    shot_eagerness: float = weight(3.5, "A shot scores as if it could be tried this many times", "", (1, 10))
    holding_value: float = weight(0.5, "Share of the possession value that holding or clearing the ball scores")
    pressure_distance: float = weight(0.5, "An opponent this near is full pressure; twice as far, none", "m", (0.2, 2))
    pressure_look_ahead: float = weight(0.4, "An opponent presses as near as it comes within this time", "s", (0, 2))
    stopping_delay: float = weight(0.45, "Time that stopping an incoming ball takes, in half turns", "", (0, 2))
    turn_cost: float = weight(0.5, "A kick that needs a half turn has its score divided by 1 plus this", "", (0, 10))
    pressure_turn_cost: float = weight(1.0, "What full pressure adds to the turn cost", "", (0, 10))
    half_turn_time: float = weight(0.6, "Time that a half turn with the ball takes", "s", (0, 3))
    at_ball_distance: float = weight(0.2, "A robot this near to the ball counts as being on it", "m", (0.1, 1))
    at_ball_hysteresis: float = weight(0.25, "Hysteresis of that distance", "m", (0, 1))
    restart_reserve: float = weight(2.0, "A restart is taken at any cost with this much time left", "s", (0.5, 5))
    commitment_time: float = weight(0.4, "Time for which a kick that is under way is not reconsidered", "s", (0, 1))
    aiming_time: float = weight(0.18, "A one-touch shot may change its aim until this long before", "s", (0, 1))
    closed_share: float = weight(0.4, "Even so, a shot is given up if its worth is under this share of the best score")
    commitment_gap: float = weight(0.035, "A kick is under way with the ball this near the dribbler", "m", (0, 0.2))
    commitment_angle: float = weight(0.35, "A kick is under way only with the aim off by less", "rad", (0, 1.5))


@dataclass(frozen=True)
class ShotSettings:
    """Where a shot is aimed, and its chance. A lunge is how far an opponent can move sideways during the shot."""

    aim_error: float = weight(0.03, "Standard deviation of a shot's direction", "rad", (0.002, 0.2))
    mean_speed: float = weight(0.85, "A shot's mean speed, as a share of the top kick speed", "", (0.3, 1))
    position_error: float = weight(0.01, "Standard deviation of an opponent's position", "m", (0.001, 0.2))
    unseen_margin: float = weight(0.1, "Extra distance from a robot of ours that the cameras have lost", "m", (0, 0.5))
    lunge_error: float = weight(0.25, "Standard deviation of an opponent's lunge, as a share of its length")
    lunge_weight: float = weight(1.5, "Log-odds of a goal per standard deviation past every lunge", "", (0, 10))
    bias: float = weight(-0.7, "Log-odds of a goal for a shot that a lunge just reaches", "", (-10, 10))
    angle_weight: float = weight(2.0, "Log-odds of missing a still opponent, per aim error of room", "", (0, 10))
    angle_bias: float = weight(2.0, "Log-odds of getting past a still opponent that it grazes", "", (-10, 10))
    hysteresis: float = weight(0.5, "Bonus near the last aim, in standard deviations of a shot's error", "", (0, 5))
    hysteresis_width: float = weight(1 / 3, "Reach of that bonus, as a share of half the goal's width")
    tolerance_share: float = weight(0.6, "Share of the angle to the nearest obstacle that the heading may be off")
    min_tolerance: float = weight(0.02, "Least heading error that a shot accepts", "rad", (0.005, 0.2))
    max_tolerance: float = weight(0.1, "Most heading error that a shot accepts", "rad", (0.02, 0.5))


@dataclass(frozen=True)
class FoeSettings:
    """What we expect of opponents."""

    speed: float = weight(3.2, "Top speed at which an opponent cuts off a pass", "m/s", (0.5, 6))
    acceleration: float = weight(3.5, "Acceleration with which it does so", "m/s²", (0.5, 12))
    reaction_time: float = weight(0.12, "Time from a kick until an opponent starts to answer it", "s", (0, 1))
    coast_time: float = weight(0.25, "Time for which an opponent is taken to keep its velocity", "s", (0, 1))
    closing: float = weight(1.5, "Acceleration toward the line of a shot that is about to come", "m/s²", (0, 5))
    agility: float = weight(4.0, "Acceleration of a lunge for a shot, until our shots teach us", "m/s²", (0.5, 10))
    min_agility: float = weight(1.0, "Least agility that can be learnt", "m/s²", (0.1, 10))
    max_agility: float = weight(6.0, "Most agility that can be learnt", "m/s²", (0.1, 10))
    learning_rate: float = weight(0.3, "Change in the agility's logarithm after a wholly unexpected outcome")
    shot_duration: float = weight(1.5, "Time after which a shot's outcome is judged", "s", (0.5, 5))
    min_shot_length: float = weight(1.0, "Shorter shots teach nothing about their keeper", "m", (0, 5))


@dataclass(frozen=True)
class PassSettings:
    """Which pass is best, whether it is good enough, and when it is kicked."""

    min_chance: float = weight(0.75, "Chance of arriving that a pass needs when the robot first gets the ball")
    final_chance: float = weight(0.2, "Chance of arriving that a pass needs once the decision time is up")
    keeper_final_chance: float = weight(0.6, "The final chance when the keeper has the ball")
    decision_time: float = weight(2.0, "Time on the ball over which the chance that is needed falls", "s", (0.2, 5))
    pressure_urgency: float = weight(0.4, "Share of that fall which full pressure brings at once")
    chance_hysteresis: float = weight(0.15, "Hysteresis of the chance that is needed")
    goal_weight: float = weight(0.6, "Weight of the chance of a goal from the target in a pass's score", "", (0, 3))
    backward_share: float = weight(0.5, "Share of its score that a backward pass keeps if it sets up no shot")
    wait_cost: float = weight(1.0, "Rate at which waiting for the receiver shrinks the score", "1/s", (0, 10))
    urgent_wait_cost: float = weight(2.5, "What full pressure or urgency adds to that rate", "1/s", (0, 10))
    chip_reliability: float = weight(0.7, "Factor on a chip's chance of arriving")
    hysteresis: float = weight(1.3, "Factor by which a new pass must beat the chosen one", "", (1, 5))
    locked_hysteresis: float = weight(2.0, "That factor once the passer is at the ball", "", (1, 10))
    lock_distance: float = weight(0.25, "Distance from the ball within which the passer is at it", "m", (0, 1))
    far_distance: float = weight(0.8, "A passer further from the ball searches half as often", "m", (0, 15))
    mate_distance: float = weight(1.5, "A team-mate this near to the passer blocks a lane", "m", (0, 5))
    kickoff_depth: float = weight(-0.1, "How far into their half a kick-off's pass may go", "m", (-1, 3))
    receiver_lead: float = weight(0.18, "Time by which the receiver is to be there before the ball", "s", (-0.5, 1))
    pressure_lead_cut: float = weight(0.15, "What full pressure takes off that lead", "s", (0, 1))
    tolerance: float = weight(0.045, "Heading error that a pass accepts", "rad", (0.005, 0.3))
    kicked_speed: float = weight(1.0, "Speed away from the passer that shows the kick; half ends it", "m/s", (0.2, 3))
    kicked_distance: float = weight(1.5, "A ball further from the passer was not just kicked by it", "m", (0.3, 4))
    kicked_timeout: float = weight(0.2, "Time after the passer's last try within which a kick counts", "s", (0, 1))
    astray_angle: float = weight(0.45, "A ball this far off its line is no longer our pass", "rad", (0.05, 1.5))
    face_goal_angle: float = weight(1.3, "A receiver faces the goal if the ball comes within this", "rad", (0, 3.2))


@dataclass(frozen=True)
class PassMapSettings:
    """Triton's pass map: terms C1 to C5 add up to the log-odds of arriving, and G1 to G3 to those of a goal."""

    lead_weight: float = weight(3.0, "C1: by how much the receiver beats opponents to the target", "1/s", (0, 30))
    lane_weight: float = weight(11.0, "C2: by how much the ball beats opponents along its way", "1/s", (0, 40))
    flight_weight: float = weight(12.0, "C3: by how much the ball arrives too soon to be seen", "1/s", (0, 40))
    length_weight: float = weight(0.7, "C4: by how much the pass is longer than half the field", "1/m", (0, 5))
    edge_weight: float = weight(14.0, "C5: how far the target lies within the edge margin", "1/m", (0, 40))
    reception_bias: float = weight(-0.6, "Log-odds of arriving when C1 to C5 are zero", "", (-10, 10))
    shot_weight: float = weight(8.0, "G1: by how much the best shot from there beats opponents", "1/s", (0, 40))
    angle_weight: float = weight(4.5, "G2: the angle of the goal that is open from there", "1/rad", (0, 20))
    one_touch_weight: float = weight(1.0, "G3: 1 if the receiver can shoot with one touch", "", (0, 10))
    goal_bias: float = weight(-2.3, "Log-odds of a goal when G1 to G3 are zero", "", (-10, 10))
    max_lead: float = weight(0.3, "Cap on C1, so that it cannot make up for a blocked lane", "s", (0, 2))
    max_lane_margin: float = weight(0.3, "Cap on C2", "s", (0, 2))
    max_shot_margin: float = weight(0.2, "Cap on G1", "s", (0, 2))
    min_flight_time: float = weight(0.45, "Time that a receiver needs to see the ball coming", "s", (0, 2))
    edge_margin: float = weight(0.45, "Distance that a target keeps from lines and defense areas", "m", (0.05, 1.5))
    blocked_time: float = weight(-0.3, "Arrival time given to an opponent that is in the way already", "s", (-2, 0))
    one_touch_angle: float = weight(math.radians(68), "Widest turn of a one-touch kick, as in G3", "rad", (0, 3.2))
    closing: float = weight(0.7, "Acceleration at which opponents close the shot during a pass", "m/s²", (0, 5))
    mean_pass_speed: float = weight(3.7, "Speed that gives that pass its time", "m/s", (1, 6))
    turning_time: float = weight(0.5, "Added to that time if the receiver must stop the ball", "s", (0, 2))
    receiver_coast_time: float = weight(0.35, "Time for which a receiver is taken to keep its velocity", "s", (0, 1))
    cut_slant: float = weight(0.3, "How far along the lane an opponent cuts in, per metre away from it", "", (0, 2))
    min_cut: float = weight(0.05, "An opponent cuts the lane no nearer to the passer than this", "m", (0, 1))
    receiver_zone: float = weight(0.3, "An opponent cuts the lane no nearer to the target than this", "m", (0, 1))
    direction_error: float = weight(0.02, "Angle by which the lane widens along its way", "rad", (0, 0.2))
    chip_landing: float = weight(0.6, "Share of the way at which a chip first lands", "", (0.2, 1))
    chip_climb: float = weight(0.28, "Length at each end of a chip's flight that is below robot height", "m", (0.1, 1))


@dataclass(frozen=True)
class DribbleSettings:
    """When the robot on the ball dribbles or screens it, and how it moves with it."""

    max_carry: float = weight(0.7, "Share of the legal dribble after which the robot must kick", "", (0.1, 1))
    release_carry: float = weight(0.85, "Share of the legal dribble at which it lets the ball go", "", (0.1, 1))
    contact_gap: float = weight(0.05, "A gap this wide between dribbler and ball ends a dribble", "m", (0.01, 0.2))
    touch_gap: float = weight(0.015, "A gap this narrow begins one, as a referee cannot see it", "m", (0, 0.1))
    step: float = weight(0.45, "Length of one dribble", "m", (0.1, 0.9))
    line_margin: float = weight(0.2, "Distance that a dribble keeps from lines and defense areas", "m", (0, 1))
    safe_room: float = weight(
        2.5, "Room at which a gap to shoot through would surely outlast a dribble", "m", (0.5, 10)
    )
    min_stays_open: float = weight(0.4, "Least chance that such a gap outlasts a dribble")
    max_stays_open: float = weight(0.7, "Most chance that such a gap outlasts a dribble")
    shot_bonus: float = weight(0.1, "Share of the shot from a dribble's end that is added to its score")
    turn_penalty: float = weight(0.002, "Score lost for each 45° that a dribble turns from their goal", "", (0, 0.1))
    hysteresis: float = weight(0.03, "Bonus on the score of the present dribble", "", (0, 0.5))
    free_room: float = weight(1.5, "With this much room, a still ball is worth fetching to dribble", "m", (0, 10))
    screen_room: float = weight(0.3, "With an opponent this near, the robot screens instead", "m", (0.1, 1))
    screen_hysteresis: float = weight(0.2, "Hysteresis of that distance", "m", (0, 1))
    screen_step: float = weight(0.3, "How far ahead a screening robot aims, away from the opponent", "m", (0, 1))
    screen_line_margin: float = weight(0.15, "Distance that a screening robot keeps the ball from lines", "m", (0, 1))
    dodge_room: float = weight(0.45, "A waiting passer edges away from an opponent this near", "m", (0, 1.5))
    dodge_step: float = weight(0.1, "How far ahead it aims, both away and sideways", "m", (0, 0.5))
    dodge_line_margin: float = weight(0.1, "Distance that a dodging robot keeps the ball from lines", "m", (0, 1))
    evasion_speed: float = weight(0.6, "Top speed of screening and dodging", "m/s", (0.1, 2))
    backward_speed: float = weight(0.7, "Top speed backward, at which the dribbler still pulls", "m/s", (0.1, 2))
    press_speed: float = weight(0.04, "Speed into the ball that keeps it on the dribbler", "m/s", (0, 0.3))
    follow_gain: float = weight(8.0, "Speed toward a ball that slips off the dribbler, per metre", "1/s", (0, 20))
    turn_braking: float = weight(0.6, "Share of the turning acceleration used to end a turn", "", (0.1, 1))
    settle_angle: float = weight(0.1, "Heading error below which the planner finishes a turn", "rad", (0, 0.5))
    swept_angle: float = weight(0.02, "That error in a turn that ends in a kick", "rad", (0, 0.5))
    lengthwise_grip: float = weight(1.7, "How much better the dribbler grips lengthwise than sideways", "", (1, 4))
    max_lag: float = weight(0.5, "Most that the wanted velocity may run ahead of the real one", "m/s", (0.1, 2))
    hold_depth: float = weight(0.05, "A ball this far in front of the dribbler is no longer held", "m", (0, 0.1))
    hold_width: float = weight(0.045, "A ball this far to the side is no longer held", "m", (0.02, 0.1))


@dataclass(frozen=True)
class ClearSettings:
    """When and where the ball is kicked away."""

    pressure: float = weight(0.5, "Pressure above which a ball near our goal may be cleared")
    depth: float = weight(1 / 6, "Near our goal is this share of the field's length behind halfway", "", (-0.5, 0.5))
    min_length: float = weight(2.0, "Least distance up the field to the target, and least range", "m", (0.5, 6))
    target_x: float = weight(1 / 3, "Least x of the target, as a share of the field's length", "", (-0.5, 0.5))
    target_y: float = weight(0.4, "Widest y of the target, as a share of the field's width", "", (0, 0.5))
    lane_length: float = weight(1.0, "Length of the lane that is checked for opponents", "m", (0.2, 4))
    hysteresis: float = weight(0.15, "Bonus on the room round the present lane", "m", (0, 1))
    chip_length: float = weight(1 / 4.5, "A chip first lands after this share of the field's length", "", (0.05, 0.5))
    flat_speed: float = weight(3.5, "Speed of a clearance without a chip kicker", "m/s", (1, 6))
    tolerance: float = weight(0.15, "Heading error that a clearance accepts", "rad", (0.01, 0.6))
