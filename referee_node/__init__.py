"""Turns the game controller's packets into the state of the game."""
