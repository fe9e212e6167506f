"""Meshing walls, wing walls and spandrels as plane-stress panels."""
