"""The cross-check's exact optima and fronts."""

from shopwright.studies.crosscheck.brute_force import brute_force, brute_force_front

__all__ = ["brute_force", "brute_force_front"]
