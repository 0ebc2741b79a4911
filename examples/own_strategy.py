"""A strategy in plain rclpy. Run `soccer play without:=strategy`, and beside it `python own_strategy.py`."""

import math

import rclpy
from rclpy.qos import qos_profile_sensor_data

from soccer.msg import Intent, Intents, World


def on_world(world: World) -> None:
    """Sends the nearest robot to the ball, and stops the rest. The planner keeps them all safe and legal."""
    intents = [Intent(id=robot.id) for robot in world.friends]
    if world.has_ball and intents:
        x, y = world.ball.position_x, world.ball.position_y
        gaps = [math.hypot(robot.position_x - x, robot.position_y - y) for robot in world.friends]
        chaser = intents[gaps.index(min(gaps))]
        chaser.has_target, chaser.target_x, chaser.target_y = True, x, y
        chaser.plays_ball, chaser.role = True, "chaser"
    publisher.publish(Intents(time=world.time, play="chase", robots=intents))


rclpy.init()
node = rclpy.create_node("own_strategy", namespace="blue")
publisher = node.create_publisher(Intents, "intents", 1)
node.create_subscription(World, "world", on_world, qos_profile_sensor_data)
rclpy.spin(node)
