"""Benchmarks of the strategy and its skills."""
