"""Plays a league log to the live graph, in the place of a field."""
