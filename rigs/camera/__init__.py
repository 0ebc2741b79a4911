"""Rigs for a robot's own camera."""
