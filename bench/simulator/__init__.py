"""Benchmarks of the built-in field and lock-step."""
