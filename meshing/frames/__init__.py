"""A plane frame given as a grid: its layout, its bays and its loads."""
