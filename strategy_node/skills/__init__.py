"""What one robot can do. Each skill takes the view and a robot, and returns an intent."""
