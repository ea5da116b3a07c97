"""Pongcharoen's experiment on a genetic algorithm's settings."""
