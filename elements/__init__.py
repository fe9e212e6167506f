"""Kinematics: batches of elements that turn displacements into the deformations of laws."""

from .batch import Batch, BatchResponse
from .interface import Interface

__all__ = ["Batch", "BatchResponse", "Interface"]
