"""Simulated annealing on the list, which takes every rule and objective."""
