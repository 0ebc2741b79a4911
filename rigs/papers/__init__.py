"""Rigs for the papers' methods."""
