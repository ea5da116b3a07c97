"""The four papers' genetic algorithms and their baselines."""
