"""Readers and writers of problem and schedule files."""
