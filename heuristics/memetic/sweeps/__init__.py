"""The search for very large shops, in which a move costs the same at any size."""
