"""Rigs for the planner."""
