"""Robots, ball and walls, moved in steps of a millisecond. The constants that can be set are in `spec`."""

import math

from simulator_node.ball import collide_ball, move_ball
from simulator_node.records import Record, Table
from simulator_node.walls import capped, goal_overlap, push_out, wall_overlap
from soccer_core.field import ROBOT_RADIUS
from soccer_core.jit import kernel

STEP = 0.001
COMMAND_TIMEOUT = 0.1  # a robot that hears nothing for this long stops
CRASH_BOUNCE = 0.2  # the share of their closing speed at which two robots part
LEAST_CRASH = 0.05  # m/s: robots that meet more slowly only push, which is not logged


@kernel
def advance(start: float, end: float, balls: Table, robots: Table, orders: Table, specs: Table, log: Table) -> int:
    """Moves everything from time `start` to `end`, in place. Returns the number of contacts written to `log`."""
    ball, spec = balls[0], specs[0]
    steps = max(1, math.ceil((end - start) / STEP - 1e-6))
    dt = (end - start) / steps
    count = 0
    for step in range(steps):
        time = end - (steps - 1 - step) * dt
        for index in range(len(robots)):
            _drive(robots[index], orders[index], spec, dt)
        count = _collide_robots(robots, time, log, count)
        move_ball(ball, spec, dt)
        collide_ball(ball, robots, orders, spec, time, dt)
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
def _drive(robot: Record, order: Record, spec: Record, dt: float) -> None:
    """Moves one robot on by `dt`. Its velocity follows the order with a first-order lag, within its limits."""
    if order.age > COMMAND_TIMEOUT:
        robot.ground_x = robot.ground_y = order.spin = order.kick = order.dribble = 0.0
    elif order.age == 0.0 or order.turns:
        gain = 1.0 + robot.drive_noise * spec.drive_error
        forward, left = capped(order.forward * gain, order.left * gain, spec.speed * robot.drive_power)
        robot.ground_x = robot.cos * forward - robot.sin * left
        robot.ground_y = robot.sin * forward + robot.cos * left
    order.age += dt
    robot.recharge -= dt * robot.charge_rate
    robot.since_kick += dt

    share, most = dt / (dt + spec.lag), spec.acceleration * robot.drive_power * dt
    dvx, dvy = capped((robot.ground_x - robot.vx) * share, (robot.ground_y - robot.vy) * share, most)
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

    depth, nx, ny = wall_overlap(robot.x, robot.y, ROBOT_RADIUS, spec)
    push_out(robot, depth, nx, ny)
    depth, nx, ny = goal_overlap(robot.x, robot.y, ROBOT_RADIUS, spec)
    push_out(robot, depth, nx, ny)


@kernel
def _collide_robots(robots: Table, time: float, log: Table, count: int) -> int:
    """Parts the robots that overlap, as discs of equal mass. Logs their crashes, and returns the log's new count."""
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
