"""Meshing braced steel frames and mortar layers."""
