"""Intents to safe, legal velocity commands. In this package a point or a vector is a complex number, x + iy."""
