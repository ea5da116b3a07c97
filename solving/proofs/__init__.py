"""Certified optima, verdicts on claims, and the cause of infeasibility."""
