"""Values and models that every node shares. Metres, seconds and radians throughout."""
