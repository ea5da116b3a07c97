"""The cross-check's seeded tiny problems."""

from shopwright.studies.crosscheck.tiny import tiny_problem

__all__ = ["tiny_problem"]
