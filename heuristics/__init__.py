"""Searches that find good schedules and prove nothing."""
