"""The default method: the search, with CP-SAT taking turns."""
