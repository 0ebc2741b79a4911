"""Rigs for a robot's on-board camera."""
