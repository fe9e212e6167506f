"""A steel frame with braces, within a bay or on its outer face."""

from . import inside, outside

__all__ = ["inside", "outside"]
