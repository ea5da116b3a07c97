"""A seeded fuzzer for every reader. `python -m tests.fuzzing --help` tells how to run it long."""
