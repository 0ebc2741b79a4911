"""Benchmarks of a robot's on-board camera."""
