"""Hold every method and the checker against brute force, on seeded tiny problems."""
