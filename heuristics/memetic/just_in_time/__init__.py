"""Exact timing where earliness costs, and an annealing of the sequences on top of it."""
