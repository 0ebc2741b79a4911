"""Routes: which side to pass things on. Time and momentum come later, in the trajectories."""
