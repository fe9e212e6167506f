"""Bar sizes and steel shapes, from their names."""

import math
import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...materials.law import Floats

JIS_BAR_AREAS = {
    "D4": 14.05,
    "D5": 21.98,
    "D6": 31.67,
    "D8": 49.51,
    "D10": 71.33,
    "D13": 126.7,
    "D16": 198.6,
    "D19": 286.5,
    "D22": 387.1,
    "D25": 506.7,
    "D29": 642.4,
    "D32": 794.2,
    "D35": 956.6,
    "D38": 1140.0,
    "D41": 1340.0,
    "D51": 2027.0,
}
_KINDS = {"H": "H", "BH": "H", "BOX": "box", "B": "box", "□": "box"} | dict.fromkeys(
    ("PIPE", "P", "○", "Φ"), "pipe"
)
_FORMS = {
    "H": "H-depth x width x web x flange",
    "box": "BOX-depth x width x thickness",
    "pipe": "PIPE-diameter x thickness",
}


def bar_area(size: str | float) -> float:
    """The nominal area of a JIS bar, or the area of a round bar of that diameter."""
    return JIS_BAR_AREAS[size] if isinstance(size, str) else math.pi * size**2 / 4


def bar_diameter(size: str | float) -> float:
    """The diameter in a bar's name."""
    return float(size[1:]) if isinstance(size, str) else size


_gauss_rule = cache(np.polynomial.legendre.leggauss)


def strip(low: float, high: float, width: float, points: int) -> Floats:
    """Fibres (position, area) at the Gauss points of a rectangle, which keep its inertia."""
    positions, weights = _gauss_rule(points)
    half = (high - low) / 2
    return np.column_stack([low + half * (1 + positions), half * width * weights])


def patch(along: tuple[float, float, int], across: tuple[float, float, int]) -> Floats:
    """The same for two-way bending, as (position, area, second position), from two strips."""
    first, second = strip(*along[:2], 1.0, along[2]), strip(*across[:2], 1.0, across[2])
    return np.array([(y, depth * width, z) for y, depth in first for z, width in second])


def quartered(*parts: Floats) -> Floats:
    """Two-way fibres, with their images in both axes."""
    quarter = np.vstack(parts)
    return np.vstack([quarter * (y, 1, z) for y in (1, -1) for z in (1, -1)])


def ring(inner: float, outer: float, radii: int, spokes: int) -> Floats:
    """Two-way fibres between two circles."""
    angles = (np.arange(spokes) + 0.5) * 2 * math.pi / spokes
    return np.array(
        [
            (math.sqrt(square) * math.cos(angle), area, math.sqrt(square) * math.sin(angle))
            for square, area in strip(inner**2, outer**2, math.pi / spokes, radii)
            for angle in angles
        ]
    )


@dataclass(frozen=True)
class Shape:
    """An H, box or pipe with square corners and no fillets. ``depth`` lies in the frame's plane."""

    kind: str
    depth: float
    width: float
    web: float
    flange: float
    weak: bool = False

    @classmethod
    def parse(cls, name: str) -> "Shape":
        """Read a name such as ``H-200x200x8x12``, ``BOX-200x200x9`` or ``PIPE-165.2x7.1``."""
        match = re.fullmatch(r"(\D+?)[-ー]?([\d.]+(?:[X×*][\d.]+)*)", "".join(name.upper().split()))
        if not match or match[1] not in _KINDS:
            raise ValueError(f"{name!r} is not a shape; write {', or '.join(_FORMS.values())}")
        kind, sizes = _KINDS[match[1]], [float(n) for n in re.split("[X×*]", match[2])]
        match kind, sizes:
            case "H", [depth, width, web, flange]:
                shape = cls(kind, depth, width, web, flange)
            case "box", [depth, width, wall]:
                shape = cls(kind, depth, width, 2 * wall, wall)
            case "pipe", [diameter, wall]:
                shape = cls(kind, diameter, diameter, 2 * wall, wall)
            case _:
                raise ValueError(f"{name!r} has the wrong count of sizes; write {_FORMS[kind]}")
        if min(sizes) <= 0 or 2 * shape.flange >= shape.depth or shape.web >= shape.width:
            raise ValueError(f"the plates of {name!r} do not fit inside it; write {_FORMS[kind]}")
        return shape

    @property
    def least_gyration(self) -> float:
        return min(self.gyration, self.turned().gyration)

    def turned(self) -> "Shape":
        """The same shape, bent about its other axis."""
        if self.kind == "H":
            return Shape("H", self.width, self.depth, self.web, self.flange, not self.weak)
        return Shape(self.kind, self.width, self.depth, self.web, self.flange)

    def fibres(self) -> Floats:
        """(position, area) rows, symmetric about the axis."""
        half = self.depth / 2
        if self.kind == "pipe":
            inner = half - self.flange
            angles = (np.arange(6) + 0.5) * math.pi / 12
            radius, area = math.sqrt((half**2 + inner**2) / 2), math.pi * (half**2 - inner**2)
            side = np.column_stack([radius * np.sin(angles), np.full(6, area / 12)])
        elif self.weak:
            web = strip(0, self.web / 2, self.width - 2 * self.flange, 2)
            side = np.vstack([web, strip(0, half, 2 * self.flange, 4)])
        else:
            inner = half - self.flange
            side = np.vstack([strip(0, inner, self.web, 2), strip(inner, half, self.width, 2)])
        return np.vstack([side, side * (-1, 1)])

    def two_way_fibres(self) -> Floats:
        """(position, area, position across) rows."""
        if self.weak:
            return self.turned().two_way_fibres()[:, ::-1]
        half, side = self.depth / 2, self.width / 2
        inner = half - self.flange
        if self.kind == "pipe":
            return ring(inner, half, 1, 24)
        web = (0.0, self.web / 2) if self.kind == "H" else (side - self.web / 2, side)
        return quartered(patch((0, inner, 2), (*web, 2)), patch((inner, half, 2), (0, side, 3)))

    @property
    def area(self) -> float:
        return float(self.fibres()[:, 1].sum())

    @property
    def inertia(self) -> float:
        positions, areas = self.fibres().T
        return float(areas @ positions**2)

    @property
    def plastic_modulus(self) -> float:
        positions, areas = self.fibres().T
        return float(areas @ np.abs(positions))

    @property
    def gyration(self) -> float:
        """The radius of gyration."""
        return math.sqrt(self.inertia / self.area)

    @property
    def shear_area(self) -> float:
        if self.kind == "pipe":
            return self.area / 2
        return 5 / 6 * 2 * self.flange * self.depth if self.weak else self.web * self.depth
