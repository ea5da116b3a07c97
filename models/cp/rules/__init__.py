"""The CP-SAT model's constraints, one rule to a file."""
