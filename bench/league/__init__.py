"""Benchmarks of the league's packets."""
