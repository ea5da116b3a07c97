"""One solve from start to result: its limits, best plan and proofs, and its child processes."""
