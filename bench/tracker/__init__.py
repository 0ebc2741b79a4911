"""Benchmarks of the tracker."""
