"""Benchmarks of the humanoid."""
