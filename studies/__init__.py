"""Many runs and one table: comparisons, tuning, and the papers reproduced."""
