"""A real-time game against another team's program, with no person at the desk: `soccer scrimmage`."""
