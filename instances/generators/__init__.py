"""Seeded problems in the shapes of the four papers."""
