"""Capacities by Eurocode 8 part 3, at every step of a pushover at once."""
