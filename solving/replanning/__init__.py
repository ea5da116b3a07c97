"""A new plan for work that is under way."""
