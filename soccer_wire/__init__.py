"""Bytes in and out: league packets, log files, serial and radio frames."""


class BadPacket(ValueError):
    """Bytes from outside make no sense. The message is one line that names the cause."""
