"""Drawings that a page sets as SVG, straight from the frames' layouts."""
