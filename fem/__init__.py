"""The solver: numbering, sparse assembly, stages and their converged steps."""

from .errors import ModelError
from .events import Event

__all__ = ["Event", "ModelError"]
