"""The terminal display of a live match."""

WIPE_LINE = "\r\x1b[K"  # the terminal code that clears the present line
