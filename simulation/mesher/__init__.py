"""Puts a whole building into the mesh: its frames, floors and footings, and all else."""
