"""The checker, cheap lower bounds, and the record of a run."""
