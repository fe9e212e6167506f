"""A layer of mortar over an old wall."""

from . import part

__all__ = ["part"]
