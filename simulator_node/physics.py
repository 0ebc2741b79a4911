"""Robots, ball and walls, moved in steps of a millisecond. The constants that can be set are in `spec`."""

import math

from simulator_node.records import Record, Table
from soccer_core.field import BALL_RADIUS, DRIBBLER_REACH, DRIBBLER_WIDTH, ROBOT_HEIGHT, ROBOT_RADIUS
from soccer_core.jit import kernel

STEP = 0.001
GRAVITY = 9.81
COMMAND_LIFE = 0.1  # a robot that hears nothing for this long stops

WALL_HEIGHT = 0.1
GOAL_HEIGHT = 0.16
GOAL_WALL = 0.02
RUN_OFF = 0.4  # carpet beyond the walls

# Shares of the approach speed that a bounce gives back.
HULL_BOUNCE = 0.5
WALL_BOUNCE = 0.5
GOAL_BOUNCE = 0.3
CRASH_BOUNCE = 0.2
SPIN_KEPT = 0.3  # when the ball strikes something upright
LANDING_KEPT = 0.95  # of ground speed, beyond what the carpet turns into spin
BALL_GIVE = 0.002  # m: how far a wedged ball sinks into a robot
LEAST_HOP = 0.25  # m/s
LEAST_CRASH = 0.05  # m/s; anything slower is leaning

# Gaps between the ball and the flat front.
KICKER_GAP = 0.003
SENSOR_GAP = 0.008
ROLLER_GAP = 0.015
ROLLER_HEIGHT = 0.02  # a ball that is higher than this meets the hull instead
CENTERING = 15.0  # 1/s: how fast the roller draws the ball to its middle
KICKER_REST = 0.1  # s: the plunger's way back


@kernel
def advance(start: float, end: float, balls: Table, robots: Table, orders: Table, specs: Table, log: Table) -> int:
    """Moves everything in place. Returns the number of contacts written to `log`."""
    ball, spec = balls[0], specs[0]
    steps = max(1, math.ceil((end - start) / STEP - 1e-6))
    dt = (end - start) / steps
    count = 0
    for step in range(steps):
        time = end - (steps - 1 - step) * dt
        for index in range(len(robots)):
            _drive(robots[index], orders[index], spec, dt)
        count = _crash(robots, time, log, count)
        _fly(ball, spec, dt)
        _play_ball(ball, robots, orders, spec, time, dt)
    for index in range(len(robots)):
        robot = robots[index]
        if robot.touched > start and count < len(log):
            touch = log[count]
            touch.time, touch.robot, touch.other, touch.speed = robot.touched, index, -1, robot.kicked
            touch.x, touch.y, touch.ball_x, touch.ball_y = robot.x, robot.y, robot.ball_x, robot.ball_y
            count += 1
        robot.kicked = 0.0
    return count


@kernel
def _capped(x: float, y: float, limit: float) -> tuple[float, float]:
    length = math.sqrt(x * x + y * y)
    return (x * limit / length, y * limit / length) if length > limit else (x, y)


@kernel
def _drive(robot: Record, order: Record, spec: Record, dt: float) -> None:
    if order.age > COMMAND_LIFE:
        robot.ground_x = robot.ground_y = order.spin = order.kick = order.dribble = 0.0
    elif order.age == 0.0 or order.turns:
        gain = 1.0 + robot.drive_luck * spec.drive_error
        forward, left = _capped(order.forward * gain, order.left * gain, spec.speed)
        robot.ground_x = robot.cos * forward - robot.sin * left
        robot.ground_y = robot.sin * forward + robot.cos * left
    order.age += dt
    robot.recharge -= dt
    robot.since_kick += dt

    share = dt / (dt + spec.lag)
    dvx, dvy = _capped((robot.ground_x - robot.vx) * share, (robot.ground_y - robot.vy) * share, spec.acceleration * dt)
    spin_change = (min(max(order.spin, -spec.spin), spec.spin) - robot.spin) * share
    robot.spin += min(max(spin_change, -spec.spin_acceleration * dt), spec.spin_acceleration * dt)
    # Rounding a dying speed to zero spares the processor its slow, tiny floats.
    robot.spin = robot.spin if abs(robot.spin) > 1e-9 else 0.0
    robot.vx = robot.vx + dvx if abs(robot.vx + dvx) > 1e-9 else 0.0
    robot.vy = robot.vy + dvy if abs(robot.vy + dvy) > 1e-9 else 0.0
    robot.x += robot.vx * dt
    robot.y += robot.vy * dt
    if robot.spin:
        robot.heading = (robot.heading + robot.spin * dt + math.pi) % math.tau - math.pi
        robot.cos, robot.sin = math.cos(robot.heading), math.sin(robot.heading)

    depth, nx, ny = _in_wall(robot.x, robot.y, ROBOT_RADIUS, spec)
    _shove(robot, depth, nx, ny)
    depth, nx, ny = _in_goal_wall(robot.x, robot.y, ROBOT_RADIUS, spec)
    _shove(robot, depth, nx, ny)


@kernel
def _shove(robot: Record, depth: float, nx: float, ny: float) -> None:
    """Out of something that does not give."""
    if depth > 0.0:
        into = min(0.0, robot.vx * nx + robot.vy * ny)
        robot.x, robot.y = robot.x + nx * depth, robot.y + ny * depth
        robot.vx, robot.vy = robot.vx - nx * into, robot.vy - ny * into


@kernel
def _in_wall(x: float, y: float, radius: float, spec: Record) -> tuple[float, float, float]:
    """How deep a disc is in the outer walls, and the way out."""
    deep_x, deep_y = abs(x) + radius - spec.wall_x, abs(y) + radius - spec.wall_y
    return (deep_x, -math.copysign(1.0, x), 0.0) if deep_x > deep_y else (deep_y, 0.0, -math.copysign(1.0, y))


@kernel
def _in_goal_wall(x: float, y: float, radius: float, spec: Record) -> tuple[float, float, float]:
    """Likewise for a goal's back, and for its sides, which run on to the outer wall."""
    half = GOAL_WALL / 2
    if abs(x) < spec.goal_line - radius:
        return 0.0, 0.0, 0.0
    dx, dy = min(0.0, abs(x) - spec.goal_line - half), abs(y) - spec.goal_post - half
    if dy < 0.0 and abs(abs(x) - spec.goal_back - half) < -dy:
        dx, dy = abs(x) - spec.goal_back - half, 0.0
    distance = max(math.sqrt(dx * dx + dy * dy), 1e-9)
    return radius + half - distance, math.copysign(1.0, x) * dx / distance, math.copysign(1.0, y) * dy / distance


@kernel
def _crash(robots: Table, time: float, log: Table, count: int) -> int:
    for first in range(len(robots)):
        a = robots[first]
        for second in range(first):
            b = robots[second]
            dx, dy = b.x - a.x, b.y - a.y
            if dx * dx + dy * dy >= (2 * ROBOT_RADIUS) ** 2:
                continue
            distance = math.sqrt(dx * dx + dy * dy)
            nx, ny = (dx / distance, dy / distance) if distance else (1.0, 0.0)
            closing = max(0.0, (a.vx - b.vx) * nx + (a.vy - b.vy) * ny)
            if closing > LEAST_CRASH and count < len(log) - len(robots):
                crash = log[count]
                crash.time, crash.robot, crash.other, crash.speed = time, first, second, closing
                crash.x, crash.y = a.x + dx / 2, a.y + dy / 2
                crash.own_speed, crash.other_speed = math.hypot(a.vx, a.vy), math.hypot(b.vx, b.vy)
                count += 1
            apart, push = ROBOT_RADIUS - distance / 2, closing * (1.0 + CRASH_BOUNCE) / 2
            a.x, a.y, a.vx, a.vy = a.x - nx * apart, a.y - ny * apart, a.vx - nx * push, a.vy - ny * push
            b.x, b.y, b.vx, b.vy = b.x + nx * apart, b.y + ny * apart, b.vx + nx * push, b.vy + ny * push
    return count


@kernel
def _fly(ball: Record, spec: Record, dt: float) -> None:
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
        slip_x, slip_y = _capped(ball.vx - ball.wx, ball.vy - ball.wy, spec.slide * dt / (1 - spec.roll_share))
        ball.vx, ball.vy = ball.vx - slip_x * (1 - spec.roll_share), ball.vy - slip_y * (1 - spec.roll_share)
        ball.wx, ball.wy = ball.wx + slip_x * spec.roll_share, ball.wy + slip_y * spec.roll_share
    else:
        lost_x, lost_y = _capped(ball.vx, ball.vy, spec.roll * dt)
        ball.vx = ball.wx = ball.vx - lost_x
        ball.vy = ball.wy = ball.vy - lost_y


@kernel
def _rebound(ball: Record, depth: float, nx: float, ny: float, surface_speed: float, bounce: float) -> None:
    """Off an upright surface that moves at `surface_speed` along its normal."""
    ball.x, ball.y = ball.x + nx * depth, ball.y + ny * depth
    approach = surface_speed - ball.vx * nx - ball.vy * ny
    if approach > 0.0:
        ball.vx, ball.vy = ball.vx + nx * approach * (1.0 + bounce), ball.vy + ny * approach * (1.0 + bounce)
        spin_lost = (ball.wx * nx + ball.wy * ny) * (1.0 - SPIN_KEPT)
        ball.wx, ball.wy = ball.wx - nx * spin_lost, ball.wy - ny * spin_lost


@kernel
def _play_ball(ball: Record, robots: Table, orders: Table, spec: Record, time: float, dt: float) -> None:
    near = False
    for index in range(len(robots)):
        robot, order = robots[index], orders[index]
        robot.senses_ball = 0.0
        if abs(ball.x - robot.x) < 0.13 and abs(ball.y - robot.y) < 0.13 and ball.z < ROBOT_HEIGHT:
            near = True
            if _meet(ball, robot, order, spec, dt) and not robot.kicked:
                robot.touched, robot.ball_x, robot.ball_y = time, ball.x, ball.y
                robot.kicked = _kick(ball, robot, order, spec)
        if order.forced and order.kick and robot.recharge <= 0.0:
            _discharge(robot, order, spec)

    depth, nx, ny = _in_wall(ball.x, ball.y, BALL_RADIUS, spec)
    if depth > RUN_OFF:
        ball.vx = ball.vy = ball.wx = ball.wy = 0.0
    elif 0.0 < depth < 2 * BALL_RADIUS and ball.z < WALL_HEIGHT - BALL_RADIUS:
        _rebound(ball, depth, nx, ny, 0.0, WALL_BOUNCE)
    depth, nx, ny = _in_goal_wall(ball.x, ball.y, BALL_RADIUS, spec)
    if depth > 0.0 and ball.z < GOAL_HEIGHT - BALL_RADIUS:
        _rebound(ball, depth, nx, ny, 0.0, GOAL_BOUNCE)

    if near and ball.z < ROLLER_HEIGHT:
        for index in range(len(robots)):
            _unwedge(ball, robots, index)


@kernel
def _unwedge(ball: Record, robots: Table, index: int) -> None:
    """A ball that is still inside a robot is wedged: against another robot, which shares the push, or a wall."""
    a = robots[index]
    depth, nx, ny = _in_hull(ball, a)
    if depth <= BALL_GIVE:
        return
    for other in range(len(robots)):
        b = robots[other]
        b_depth, mx, my = _in_hull(ball, b)
        if other != index and b_depth > -BALL_GIVE:
            apart, push = (depth - BALL_GIVE) / 2, max(0.0, a.vx * nx + a.vy * ny + b.vx * mx + b.vy * my) / 2
            a.x, a.y, a.vx, a.vy = a.x - nx * apart, a.y - ny * apart, a.vx - nx * push, a.vy - ny * push
            b.x, b.y, b.vx, b.vy = b.x - mx * apart, b.y - my * apart, b.vx - mx * push, b.vy - my * push
            _rebound(ball, apart, nx, ny, a.vx * nx + a.vy * ny, 0.0)
            return
    _shove(a, depth - BALL_GIVE, -nx, -ny)


@kernel
def _seen_from(robot: Record, ball: Record) -> tuple[float, float]:
    """The ball's place: ahead of the robot, and to its left."""
    dx, dy = ball.x - robot.x, ball.y - robot.y
    return robot.cos * dx + robot.sin * dy, robot.cos * dy - robot.sin * dx


@kernel
def _in_hull(ball: Record, robot: Record) -> tuple[float, float, float]:
    """How deep the ball is in a cylinder with a flat front, and the way out."""
    ahead, left = _seen_from(robot, ball)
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
def _meet(ball: Record, robot: Record, order: Record, spec: Record, dt: float) -> bool:
    """What hull and roller do to a ball that is close by. True if they touch it."""
    depth, nx, ny = _in_hull(ball, robot)
    if depth > 0.0 and ball.vz < 0.0 and ROBOT_HEIGHT - ball.z < depth:  # it lands on the lid, and hops off
        ball.z, ball.vz = ROBOT_HEIGHT, max(-ball.vz * HULL_BOUNCE, 0.5)
        ball.vx, ball.vy = ball.vx + 0.1 * nx, ball.vy + 0.1 * ny
        return True

    ahead, left = _seen_from(robot, ball)
    in_mouth = ahead > 0.0 and abs(left) < DRIBBLER_WIDTH / 2 and ball.z < ROLLER_HEIGHT
    robot.senses_ball = in_mouth and -depth < SENSOR_GAP
    surface_x, surface_y = robot.vx - robot.spin * (ball.y - robot.y), robot.vy + robot.spin * (ball.x - robot.x)
    if depth > 0.0:
        _rebound(ball, depth, nx, ny, surface_x * nx + surface_y * ny, spec.cushion if in_mouth else HULL_BOUNCE)
    rolled = in_mouth and order.dribble > 0.0 and -depth < ROLLER_GAP and robot.since_kick > KICKER_REST
    if rolled:
        inward, sideways = CENTERING * max(0.0, -depth), CENTERING * left
        wanted_x = surface_x - robot.cos * inward + robot.sin * sideways
        wanted_y = surface_y - robot.sin * inward - robot.cos * sideways
        dvx, dvy = _capped(wanted_x - ball.vx, wanted_y - ball.vy, spec.grip * math.sqrt(order.dribble) * dt)
        ball.vx = ball.wx = ball.vx + dvx
        ball.vy = ball.wy = ball.vy + dvy
    armed = in_mouth and order.kick > 0.0 and robot.recharge <= 0.0 and -depth < KICKER_GAP
    return depth > 0.0 or rolled or armed


@kernel
def _kick(ball: Record, robot: Record, order: Record, spec: Record) -> float:
    """Fires if the kicker is armed and has the ball. Returns the ball's new speed, or zero."""
    if not (order.kick > 0.0 and robot.recharge <= 0.0 and robot.senses_ball):
        return 0.0
    speed = min(order.kick, spec.kick_speed) * (1.0 + spec.kick_speed_error * robot.speed_luck)
    aim = robot.heading + spec.kick_angle_error * robot.aim_luck
    sideways = spec.carry * (robot.cos * (ball.vy - robot.vy) - robot.sin * (ball.vx - robot.vx))
    forward = speed * math.cos(order.elevation)
    ball.vx = robot.vx + forward * math.cos(aim) - sideways * robot.sin
    ball.vy = robot.vy + forward * math.sin(aim) + sideways * robot.cos
    ball.vz = speed * math.sin(order.elevation)
    ball.wx = ball.wy = 0.0
    _discharge(robot, order, spec)
    return math.sqrt(ball.vx**2 + ball.vy**2 + ball.vz**2)


@kernel
def _discharge(robot: Record, order: Record, spec: Record) -> None:
    robot.recharge = KICKER_REST + spec.recharge * min(1.0, order.kick / spec.kick_speed) ** 2
    robot.since_kick = 0.0
