"""Rigs for the live ROS graph and the browser view."""
