"""A spectrum's file: its table, and what its words say of it."""

from .table import IN_DOUBT, read_spectrum

__all__ = ["IN_DOUBT", "read_spectrum"]
