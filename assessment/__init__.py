"""Demand against capacity, and the seismic index."""
