"""The bridge to a radio base station, for robots that have no Pi."""
