"""Turns SSL-Vision's packets into detections and geometry."""
