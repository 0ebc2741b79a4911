"""Records a match: as a bag with every topic, or as a league log with vision and the referee."""
