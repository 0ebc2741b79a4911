"""The `soccer` command, and the lock-step match that it runs."""
