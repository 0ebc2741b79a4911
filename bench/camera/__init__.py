"""Benchmarks of a robot's own camera."""
