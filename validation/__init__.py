"""The checker, and lower bounds that cost one pass."""
