"""The solver: numbering, sparse assembly, stages and their converged steps."""

from .errors import ModelError

__all__ = ["ModelError"]
