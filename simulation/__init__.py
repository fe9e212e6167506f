"""The finite-element analysis of a building: its stages, and what is read from their steps."""
