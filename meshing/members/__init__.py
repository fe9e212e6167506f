"""Meshing beams, columns, braces and beam-column joints."""
