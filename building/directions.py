"""Directions in plan."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

from ..meshing.mesh import Point, dot

_AXES = {0.0: ("x", 1 + 0j), 90.0: ("y", 1j)}


@dataclass(frozen=True, order=True)
class Direction:
    """An angle in degrees, anticlockwise from +X as seen from above. +Y is 90, and −X is 180."""

    degrees: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "degrees", float(self.degrees) % 360)

    @classmethod
    def named(cls, name: str) -> "Direction":
        """From "x", "+y", "-x" or "-30°": the reverse of ``str``."""
        axis = name.lstrip("+-")
        by_axis = {letter: degrees for degrees, (letter, _) in _AXES.items()}
        forward = cls(by_axis[axis] if axis in by_axis else float(axis.removesuffix("°")))
        return -forward if name.startswith("-") else forward

    @property
    def forward(self) -> "Direction":
        """Of this one and its opposite, the one under 180°."""
        return Direction(self.degrees % 180)

    @property
    def sign(self) -> int:
        return 1 if self.degrees < 180 else -1

    @cached_property
    def axis(self) -> str:
        """The line that it runs along, either way: "x", "y", or such as "30°"."""
        degrees = self.forward.degrees
        return _AXES[degrees][0] if degrees in _AXES else f"{degrees:g}°"

    @cached_property
    def unit(self) -> Point:
        """As X + iY. Along an axis it is exact."""
        degrees = self.forward.degrees
        forward = _AXES[degrees][1] if degrees in _AXES else cmath.rect(1, math.radians(degrees))
        return self.sign * forward

    def along(self, vector: Point) -> float:
        """The component of an X + iY in this direction."""
        return dot(vector, self.unit)

    def __neg__(self) -> "Direction":
        return Direction(self.degrees + 180)

    def __str__(self) -> str:
        return ("+" if self.sign > 0 else "-") + self.axis


X, Y = Direction(0.0), Direction(90.0)
