"""The checker's rules, one to a file."""
