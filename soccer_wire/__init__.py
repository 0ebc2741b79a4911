"""Bytes in and out: league packets, log files, serial and radio frames."""


class BadPacket(ValueError):
    """Raised when bytes from outside cannot be decoded. The message is one line that names the cause."""
