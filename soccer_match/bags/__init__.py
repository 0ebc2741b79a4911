"""Bags of a match: writing one in lock-step, reading one, and playing one to the browser."""
