"""Turns commands into joint angles: the walk, its balance, and keyframe motions (UPennalizers 3)."""
