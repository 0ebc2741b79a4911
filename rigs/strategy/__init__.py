"""Rigs for the strategy and its skills."""
