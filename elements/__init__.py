"""Kinematics: batches of elements that turn displacements into the deformations of laws."""

from .batch import BatchResponse
from .interface import Interface

__all__ = ["BatchResponse", "Interface"]
