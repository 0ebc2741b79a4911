"""What one robot can do. Each skill takes the situation and a robot, and returns an intent."""
