"""A layer of mortar over an old wall."""
