"""The benchmark of the papers' methods."""
