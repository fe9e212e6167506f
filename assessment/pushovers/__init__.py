"""Pushovers to a limit, their equivalent SDOF systems, and demand against capacity."""
