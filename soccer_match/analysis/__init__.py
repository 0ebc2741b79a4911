"""What happened in a league log, worked out from vision and from the referee's packets: `soccer analyse`."""
