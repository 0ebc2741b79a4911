"""What carpet, walls, hulls, dribblers and kickers do to the ball. The records are those of `records.py`."""

import math

from simulator_node.records import Record, Table
from simulator_node.walls import RUN_OFF, capped, goal_overlap, push_out, wall_overlap
from soccer_core.field import (
    BALL_RADIUS,
    DRIBBLER_REACH,
    DRIBBLER_WIDTH,
    GOAL_HEIGHT,
    ROBOT_HEIGHT,
    ROBOT_RADIUS,
    WALL_HEIGHT,
)
from soccer_core.jit import kernel

GRAVITY = 9.81

# Coefficients of restitution: the share of its approach speed with which the ball leaves.
HULL_BOUNCE = 0.5
GOAL_BOUNCE = 0.3
SPIN_KEPT = 0.3  # when the ball strikes a robot or a goal
LANDING_KEPT = 0.95  # of ground speed, beyond what the carpet turns into spin
BALL_GIVE = 0.002  # m: how far a wedged ball sinks into a robot
LEAST_HOP = 0.25  # m/s: a slower bounce ends the flight
LID_HOP, LID_NUDGE = 0.5, 0.1  # m/s: upward at least, and outward, for a ball that lands on a robot
NEAR_ROBOT = 0.13  # m along each axis: a ball further from a robot's centre cannot touch it
PATCH_LENGTH, PATCH_WIDTH = 3.7, 2.3  # m: the wavelengths of the carpet's friction, along x and y
GRAIN_X, GRAIN_Y = 0.8, 0.6  # the direction in which the carpet's pile lies

# The widest gaps between the ball and the flat front at which kicker, ball sensor and dribbler still act.
KICKER_GAP = 0.003
SENSOR_GAP = 0.008
ROLLER_GAP = 0.015
ROLLER_HEIGHT = 0.02  # a ball that is higher than this meets the hull instead
CENTERING = 15.0  # 1/s: how fast the roller draws the ball to its middle
BACKSPIN = 0.75  # the share of the roller's speed that a held ball spins at, and takes into a kick
KICKER_REST = 0.1  # s: the plunger's way back


@kernel
def move_ball(ball: Record, spec: Record, dt: float) -> None:
    """Moves the ball on by `dt`: in flight, sliding, or rolling."""
    ball.x += ball.vx * dt
    ball.y += ball.vy * dt
    if ball.z > 0.0 or ball.vz > 0.0:
        ball.z += (ball.vz - GRAVITY * dt / 2) * dt
        ball.vz -= GRAVITY * dt
        if ball.z <= 0.0:
            ball.z, ball.vz = 0.0, -ball.vz * spec.bounce if -ball.vz * spec.bounce > LEAST_HOP else 0.0
            ball.vx = ball.wx = (spec.roll_share * ball.vx + (1 - spec.roll_share) * ball.wx) * LANDING_KEPT
            ball.vy = ball.wy = (spec.roll_share * ball.vy + (1 - spec.roll_share) * ball.wy) * LANDING_KEPT
    elif abs(ball.vx - ball.wx) + abs(ball.vy - ball.wy) > 1e-9:
        # Friction trades speed for spin until the two agree. A ball with spin across its path curves.
        most = spec.slide * _friction(ball, spec) * dt / (1 - spec.roll_share)
        slip_x, slip_y = capped(ball.vx - ball.wx, ball.vy - ball.wy, most)
        ball.vx, ball.vy = ball.vx - slip_x * (1 - spec.roll_share), ball.vy - slip_y * (1 - spec.roll_share)
        ball.wx, ball.wy = ball.wx + slip_x * spec.roll_share, ball.wy + slip_y * spec.roll_share
    else:
        lost_x, lost_y = capped(ball.vx, ball.vy, spec.roll * _friction(ball, spec) * dt)
        ball.vx = ball.wx = ball.vx - lost_x
        ball.vy = ball.wy = ball.vy - lost_y


@kernel
def _friction(ball: Record, spec: Record) -> float:
    """Returns the factor on the carpet's friction at the ball's place. It is least along the pile."""
    speed = math.sqrt(ball.vx**2 + ball.vy**2)
    if not speed:
        return 1.0
    patch = math.sin(math.tau * ball.x / PATCH_LENGTH) * math.cos(math.tau * ball.y / PATCH_WIDTH)
    return 1.0 + spec.patchiness * patch - spec.grain * (ball.vx * GRAIN_X + ball.vy * GRAIN_Y) / speed


@kernel
def _hit_wall(ball: Record, depth: float, nx: float, ny: float, spec: Record) -> None:
    """Bounces the ball off an outer wall. Friction there slows it along the wall, and its spin then bends its path."""
    impulse = (1.0 + spec.wall_bounce) * max(0.0, -ball.vx * nx - ball.vy * ny)
    along = ball.vy * nx - ball.vx * ny
    lost = math.copysign(min(spec.wall_grip * impulse, (1 - spec.roll_share) * abs(along)), along)
    ball.vx, ball.vy = ball.vx + ny * lost, ball.vy - nx * lost
    _rebound(ball, depth, nx, ny, 0.0, spec.wall_bounce, spec.wall_spin)


@kernel
def _rebound(
    ball: Record, depth: float, nx: float, ny: float, surface_speed: float, bounce: float, spin_kept: float
) -> None:
    """Bounces the ball off an upright surface, in which it lies `depth` deep.

    The surface has the normal n = (nx, ny), and moves along it at `surface_speed`, u:
    v ← v + (1 + bounce) (u - v·n) n.
    """
    ball.x, ball.y = ball.x + nx * depth, ball.y + ny * depth
    approach = surface_speed - ball.vx * nx - ball.vy * ny
    if approach > 0.0:
        ball.vx, ball.vy = ball.vx + nx * approach * (1.0 + bounce), ball.vy + ny * approach * (1.0 + bounce)
        spin_lost = (ball.wx * nx + ball.wy * ny) * (1.0 - spin_kept)
        ball.wx, ball.wy = ball.wx - nx * spin_lost, ball.wy - ny * spin_lost


@kernel
def collide_ball(ball: Record, robots: Table, orders: Table, spec: Record, time: float, dt: float) -> None:
    """Applies one step's contacts between the ball and the robots, the walls and the goals, and fires kickers."""
    near = False
    for index in range(len(robots)):
        robot, order = robots[index], orders[index]
        robot.senses_ball = 0.0
        if abs(ball.x - robot.x) < NEAR_ROBOT and abs(ball.y - robot.y) < NEAR_ROBOT and ball.z < ROBOT_HEIGHT:
            near = True
            if _touch(ball, robot, order, spec, dt) and not robot.kicked:
                robot.touched, robot.ball_x, robot.ball_y = time, ball.x, ball.y
                robot.kicked = _kick(ball, robot, order, spec)
        else:
            robot.backspin = 0.0
        if order.forced and order.kick and robot.recharge <= 0.0:
            _discharge(robot, order, spec)

    depth, nx, ny = wall_overlap(ball.x, ball.y, BALL_RADIUS, spec)
    if depth > RUN_OFF:
        ball.vx = ball.vy = ball.wx = ball.wy = 0.0
    elif 0.0 < depth < 2 * BALL_RADIUS and ball.z < WALL_HEIGHT - BALL_RADIUS:
        _hit_wall(ball, depth, nx, ny, spec)
    depth, nx, ny = goal_overlap(ball.x, ball.y, BALL_RADIUS, spec)
    if depth > 0.0 and ball.z < GOAL_HEIGHT - BALL_RADIUS:
        _rebound(ball, depth, nx, ny, 0.0, GOAL_BOUNCE, SPIN_KEPT)

    if near and ball.z < ROLLER_HEIGHT:
        for index in range(len(robots)):
            _unwedge(ball, robots, index)


@kernel
def _unwedge(ball: Record, robots: Table, index: int) -> None:
    """Pushes robot `index` back from a ball that is still inside it.

    Such a ball is wedged, either against another robot, which shares the push, or against a wall.
    """
    a = robots[index]
    depth, nx, ny = _hull_overlap(ball, a)
    if depth <= BALL_GIVE:
        return
    for other in range(len(robots)):
        b = robots[other]
        b_depth, mx, my = _hull_overlap(ball, b)
        if other != index and b_depth > -BALL_GIVE:
            apart, push = (depth - BALL_GIVE) / 2, max(0.0, a.vx * nx + a.vy * ny + b.vx * mx + b.vy * my) / 2
            a.x, a.y, a.vx, a.vy = a.x - nx * apart, a.y - ny * apart, a.vx - nx * push, a.vy - ny * push
            b.x, b.y, b.vx, b.vy = b.x - mx * apart, b.y - my * apart, b.vx - mx * push, b.vy - my * push
            _rebound(ball, apart, nx, ny, a.vx * nx + a.vy * ny, 0.0, SPIN_KEPT)
            return
    push_out(a, depth - BALL_GIVE, -nx, -ny)


@kernel
def _in_robot_frame(robot: Record, ball: Record) -> tuple[float, float]:
    """Returns the ball's position as the distances ahead of the robot and to its left."""
    dx, dy = ball.x - robot.x, ball.y - robot.y
    return robot.cos * dx + robot.sin * dy, robot.cos * dy - robot.sin * dx


@kernel
def _hull_overlap(ball: Record, robot: Record) -> tuple[float, float, float]:
    """Returns how deep the ball is in the hull, a cylinder with a flat front, and the outward normal there."""
    ahead, left = _in_robot_frame(robot, ball)
    distance = max(math.sqrt(ahead * ahead + left * left), 1e-9)
    if ahead * ROBOT_RADIUS < distance * DRIBBLER_REACH:
        return ROBOT_RADIUS + BALL_RADIUS - distance, (ball.x - robot.x) / distance, (ball.y - robot.y) / distance
    past_corner = abs(left) - math.sqrt(ROBOT_RADIUS**2 - DRIBBLER_REACH**2)
    if past_corner <= 0.0:
        return DRIBBLER_REACH + BALL_RADIUS - ahead, robot.cos, robot.sin
    out, side = ahead - DRIBBLER_REACH, math.copysign(past_corner, left)
    gap = math.sqrt(out * out + side * side)
    return BALL_RADIUS - gap, (robot.cos * out - robot.sin * side) / gap, (robot.sin * out + robot.cos * side) / gap


@kernel
def _touch(ball: Record, robot: Record, order: Record, spec: Record, dt: float) -> bool:
    """Applies hull and dribbler to a ball that is close by. Returns whether the robot touches it."""
    depth, nx, ny = _hull_overlap(ball, robot)
    if depth > 0.0 and ball.vz < 0.0 and ROBOT_HEIGHT - ball.z < depth:  # it lands on the lid, and hops off
        ball.z, ball.vz = ROBOT_HEIGHT, max(-ball.vz * HULL_BOUNCE, LID_HOP)
        ball.vx, ball.vy = ball.vx + LID_NUDGE * nx, ball.vy + LID_NUDGE * ny
        return True

    ahead, left = _in_robot_frame(robot, ball)
    in_mouth = ahead > 0.0 and abs(left) < DRIBBLER_WIDTH / 2 and ball.z < ROLLER_HEIGHT
    robot.senses_ball = in_mouth and -depth < SENSOR_GAP
    surface_x, surface_y = robot.vx - robot.spin * (ball.y - robot.y), robot.vy + robot.spin * (ball.x - robot.x)
    if depth > 0.0:
        bounce = spec.cushion if in_mouth else HULL_BOUNCE
        _rebound(ball, depth, nx, ny, surface_x * nx + surface_y * ny, bounce, SPIN_KEPT)
    rolled = in_mouth and order.dribble > 0.0 and -depth < ROLLER_GAP and robot.since_kick > KICKER_REST
    if rolled:
        # Along the robot's axes: the change of velocity that would seat the ball, as far as the roller can give it.
        torque, ball_ahead = math.sqrt(order.dribble) * dt, robot.cos * ball.vx + robot.sin * ball.vy
        seated = max(robot.cos * surface_x + robot.sin * surface_y - CENTERING * max(0.0, -depth), -spec.roller_speed)
        slip = robot.cos * (surface_y - ball.vy) - robot.sin * (surface_x - ball.vx) - CENTERING * left
        pull = min(max(seated - ball_ahead, -spec.grip * torque), spec.grip * torque)
        nudge = min(max(slip, -spec.side_grip * torque), spec.side_grip * torque)
        ball.vx = ball.wx = ball.vx + robot.cos * pull - robot.sin * nudge
        ball.vy = ball.wy = ball.vy + robot.sin * pull + robot.cos * nudge
    spin_up = spec.slide * spec.roll_share / (1 - spec.roll_share) * dt
    robot.backspin = min(max(0.0, robot.backspin + (spin_up if rolled else -spin_up)), BACKSPIN * spec.roller_speed)
    reach = SENSOR_GAP if order.forced else KICKER_GAP
    armed = in_mouth and order.kick > 0.0 and robot.recharge <= 0.0 and -depth < reach
    return depth > 0.0 or rolled or armed


@kernel
def _kick(ball: Record, robot: Record, order: Record, spec: Record) -> float:
    """Kicks the ball if the kicker is armed and charged and has it. Returns the ball's new speed, or zero."""
    if not (order.kick > 0.0 and robot.recharge <= 0.0 and robot.senses_ball):
        return 0.0
    speed = min(order.kick, spec.kick_speed) * (1.0 + spec.kick_speed_error * robot.speed_noise)
    aim = robot.heading + spec.kick_angle_error * robot.aim_noise
    sideways = spec.carry * (robot.cos * (ball.vy - robot.vy) - robot.sin * (ball.vx - robot.vx))
    forward = speed * math.cos(order.elevation)
    ball.vx = robot.vx + forward * math.cos(aim) - sideways * robot.sin
    ball.vy = robot.vy + forward * math.sin(aim) + sideways * robot.cos
    ball.vz = speed * math.sin(order.elevation)
    if robot.backspin:
        ball.wx, ball.wy = -robot.backspin * robot.cos, -robot.backspin * robot.sin
    else:  # it keeps the spin with which it rolled in, and so curves
        ball.wx, ball.wy = ball.wx * spec.kick_spin, ball.wy * spec.kick_spin
    _discharge(robot, order, spec)
    return math.sqrt(ball.vx**2 + ball.vy**2 + ball.vz**2)


@kernel
def _discharge(robot: Record, order: Record, spec: Record) -> None:
    """Starts the kicker's recharge, which takes longer by the kick's energy, and so by its speed squared."""
    robot.recharge = KICKER_REST + spec.recharge * min(1.0, order.kick / spec.kick_speed) ** 2
    robot.since_kick = 0.0
