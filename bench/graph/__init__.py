"""Benchmarks of the live ROS graph and the browser view."""
