"""Keeps the released import path of `soccer_match.team` working."""

from soccer_match.team import Parameters, Playbook, Team

__all__ = ["Parameters", "Playbook", "Team"]
