"""Replanning that changes little: repair, fill the gaps, and win back what was lost."""
