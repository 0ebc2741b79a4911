"""Detections to one filtered, predicted world."""
