"""Time windows and lower bounds that cost one pass over the problem."""

from .simple import SOURCE, least_value, simple_bounds
from .windows import earliest_times, shortest_durations, shortest_tails

__all__ = [
    "SOURCE",
    "earliest_times",
    "least_value",
    "shortest_durations",
    "shortest_tails",
    "simple_bounds",
]
