"""The memetic search: a genetic algorithm whose children are improved by local search."""
