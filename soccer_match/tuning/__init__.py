"""Tuning by self-play: what to search, the scenes that score it, the search itself, and its journal and plot."""
