"""Tabu search on the longest path of the graph."""
