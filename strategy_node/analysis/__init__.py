"""What the world means for us. Analysis chooses and measures; it never moves a robot."""
