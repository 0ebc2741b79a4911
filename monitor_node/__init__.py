"""Shows what the team sees and thinks: in the browser, in rviz, and in a recording."""
