"""The MIP's constraints, one rule to a file."""
