"""Set-ups for the humanoid."""
