"""How parts get into a building: the register of their kinds, their sections, and their site."""
