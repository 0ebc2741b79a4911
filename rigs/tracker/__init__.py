"""Rigs for the tracker."""
