"""The auto-referee. It judges from the truth, by its own reading of the rule book, and shares none of the team's."""
