"""The built-in field: physics, cameras and auto-referee. It shares no model and no rule with the team."""
