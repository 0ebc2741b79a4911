"""Our own schemas for the league's packets. The build compiles them."""
