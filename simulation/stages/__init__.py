"""Running a model: its loads, its stages in order, and how the run ends."""
