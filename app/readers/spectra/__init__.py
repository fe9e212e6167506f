"""A spectrum's file: its table, and what its words say of it."""

from .table import read_spectrum

__all__ = ["read_spectrum"]
