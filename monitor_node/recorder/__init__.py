"""Records vision and the referee in the league's log format."""
