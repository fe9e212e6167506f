"""Laws of beams, columns and braces: fibres, shear, punching and beam-column joints."""
