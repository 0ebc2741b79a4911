"""Keeps the released import path of `soccer_match.scene` working."""

from soccer_match.scene import Check, MovingBall, Point, Scene, chipped, kicked, rolling

__all__ = ["Check", "MovingBall", "Point", "Scene", "chipped", "kicked", "rolling"]
