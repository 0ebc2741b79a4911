"""The terminal display of a live match."""
