"""From a world to an intent per robot: a play lists roles, a role picks skills, and all of them read one view."""
