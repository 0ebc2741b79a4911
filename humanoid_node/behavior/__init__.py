"""Decides where to walk, where to look, and who attacks (UPennalizers 5)."""
