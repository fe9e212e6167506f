"""The bending strength of an RC section with all its bars, by plane sections."""

from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from ..description.model import Model, concrete_of, steel_of
from ..description.sections import RCSection
from ..materials.law import Floats

CRUSHING_STRAIN, BLOCK_STRESS, BLOCK_DEPTH = 0.003, 0.85, 0.85
"""Recalled from ACI 318: the last two are shares of fc and of the neutral axis's depth."""
_NEUTRAL_AXES = np.geomspace(1e-4, 50, 600)  # over the section's depth


class Bars(NamedTuple):
    """Those at one depth."""

    at: float
    area: float
    fy: float
    E: float


class BentSection(NamedTuple):
    """A rectangle or a circle."""

    width: float
    depth: float
    is_round: bool
    fc: float
    rows: tuple[Bars, ...]
    pull_share: float = 1.0
    """Of fy: what a lap lets its furthest bars take in tension."""

    @classmethod
    def of(cls, model: Model, section: RCSection) -> Self:
        steels = ((row, steel_of(model, row.steel)) for row in section.rows)
        return cls(
            width=section.width,
            depth=section.depth,
            is_round=bool(section.diameter),
            fc=concrete_of(model, section.concrete).fc,
            rows=tuple(Bars(row.at, row.area, steel.fy, steel.E) for row, steel in steels),
        )

    def moment(self, compression: float) -> float:
        """The mean of its two ways, since the ends of a column bend one each way."""
        rows = tuple(row._replace(at=self.depth - row.at) for row in self.rows)
        curves = _interaction(self), _interaction(self._replace(rows=rows))
        both_ways = sum(np.interp(compression, *curve, left=0, right=0) for curve in curves)
        return max(float(both_ways) / 2, 0.0)


@lru_cache(maxsize=1024)
def _interaction(section: BentSection) -> tuple[Floats, Floats]:
    """Rising compressions, and the moment about its middle at each, as its first face crushes."""
    neutral_axes = section.depth * _NEUTRAL_AXES
    at, area, fy, modulus = np.array(section.rows).T
    strains = CRUSHING_STRAIN * (1 - at / neutral_axes[:, None])
    most_pull = fy
    if section.pull_share < 1:
        # A lap splits in the furthest bars first, when the others have only their share of strain.
        furthest = np.minimum(strains.min(axis=1, keepdims=True), -1e-12)
        most_pull = section.pull_share * fy * np.maximum(strains / furthest, 0.0)
    pushes = area * np.clip(modulus * strains, -most_pull, fy)
    block_area, block_moment = _block(section, BLOCK_DEPTH * neutral_axes)
    stress = BLOCK_STRESS * section.fc
    compressions = stress * block_area + pushes.sum(axis=1)
    return compressions, stress * block_moment + pushes @ (section.depth / 2 - at)


def _block(section: BentSection, reach: Floats) -> tuple[Floats, Floats]:
    """The area within ``reach`` of a face, and its first moment about the middle."""
    reach = np.minimum(reach, section.depth)
    if not section.is_round:
        area = section.width * reach
        return area, area * (section.depth - reach) / 2
    radius = section.depth / 2
    angle = np.arccos(1 - reach / radius)
    return radius**2 * (angle - np.sin(2 * angle) / 2), 2 / 3 * (radius * np.sin(angle)) ** 3
