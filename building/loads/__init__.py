"""How gravity loads reach the beams and the columns."""
