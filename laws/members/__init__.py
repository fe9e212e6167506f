"""The laws of columns, beams, braces and beam-column joints."""
