"""``[joints]`` and ``[pushoff]``"""

from typing import Annotated, Self

from pydantic import model_validator

from ..elements.members.shapes import bar_diameter
from .materials import PlugIn
from .parsing.quantities import (
    BarSize,
    Count,
    Distance,
    Name,
    Ratio,
    Size,
    Slip,
    SmallStress,
    TensileStrength,
    ranged,
)
from .parsing.table import Table
from .stages import Path, Steps

RIGID = "rigid"
"""The name of the joint that neither opens nor slips."""


class FrictionTable(Table):
    """Coulomb friction, with a bond that is lost for good at first slip."""

    mu: Annotated[float, ranged("ratio", 0, 2)] = 0.6
    """If not given: 0.6 on steel, and at the mean level 0.96 on concrete."""
    bond: TensileStrength = 0.0
    """A shear stress."""


class Spring(Table):
    """A bilinear shear spring, for comparing with other programs."""

    strength: Annotated[float | str, ranged("stress", 1e-3, 100)]
    """Over the joint's area."""
    yield_slip: Slip
    hardening: Annotated[float, ranged("ratio", 0, 0.5)] = 0.0
    """The slope after yield, over the first."""


class Scan(Table):
    """A height map of the chipped surface: rows run along the shear."""

    file: str
    """A CSV or .npy file of heights in mm, relative to the model file."""
    pitch: Annotated[float, ranged("length", 1e-3, 50)]
    """The distance between points along the shear."""
    flat: str | None = None
    """A scan of an unchipped strip, whose noise is taken off the flats."""


class Chipping(Table):
    """Interlock of a chipped surface."""

    ratio: Annotated[float, ranged("ratio", 0, 1)]
    """The chipped share of the joint's area."""
    depth: Annotated[float, ranged("length", 1, 100)] = 10.0
    """The depth of the pits."""
    bearing_ratio: Annotated[float, ranged("ratio", 0, 0.5)] | None = None
    """A measured bearing area over the joint's area, in place of the cone model's."""
    scan: Scan | None = None
    """Where to measure ``bearing_ratio``."""
    peak_slip: Slip = 0.5
    """Assumed."""
    residual_slip: Slip = 3.0
    """Assumed."""
    residual: Ratio = 0.4
    """Assumed: the share of the peak that is left from ``residual_slip`` on."""

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.residual_slip <= self.peak_slip:
            raise ValueError("residual_slip must be larger than peak_slip")
        if self.scan and self.bearing_ratio is not None:
            raise ValueError("give scan or bearing_ratio, not both")
        return self


class Studs(Table):
    """Headed studs on the steel face."""

    size: BarSize
    steel: Name
    spacing: Size
    """Along the joint, within a row."""
    rows: Count = 1

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.spacing <= bar_diameter(self.size):
            raise ValueError(f"a spacing of {self.spacing:g} mm leaves no room between the bars")
        return self


class Anchors(Studs):
    """Post-installed bonded anchors."""

    embedment: Size
    """The length in the old concrete."""

    @model_validator(mode="after")
    def _is_embedded(self) -> Self:
        if self.embedment < 2 * bar_diameter(self.size):
            raise ValueError(f"an embedment of {self.embedment:g} mm is under two diameters")
        return self


class Joint(Table):
    """Compression-only contact, and whichever mechanisms are named."""

    width: Size
    """Across the frame."""
    thickness: Distance
    """Of the grout; zero where new concrete is cast against old."""
    grout: Name
    """The material on the new side: the mortar, or a wall's own concrete."""
    friction: FrictionTable | None = None
    chipping: Chipping | None = None
    anchors: Anchors | None = None
    studs: Studs | None = None
    spring: Spring | None = None
    rigid: bool = False
    """Ties the two sides across the same gap, and so sets every mechanism aside."""
    laws: list[PlugIn] = []
    """Users' laws, in parallel with the rest on the concrete face."""
    stiffness_factor: Annotated[float, ranged("ratio", 1e-3, 1e3)] = 1.0
    """Multiplies the contact and stick stiffness, to show how much it matters."""

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        for bars in filter(None, (self.anchors, self.studs)):
            if bars.rows * bar_diameter(bars.size) > self.width:
                raise ValueError(f"{bars.rows:g} rows do not fit in the width of {self.width:g} mm")
        for law in self.laws:
            law.build(2)
        return self


class Edges(Table):
    """A joint for each edge of a bay."""

    top: Name
    bottom: Name
    left: Name
    right: Name


class PushOff(Table):
    """One joint sheared between two rigid blocks."""

    joint: Name
    concrete: Name
    """The old concrete."""
    length: Size
    normal_stress: SmallStress = 0.0
    """Compression."""
    path: Path
    """Slips in mm."""
    steps: Steps = 200

    @model_validator(mode="after")
    def _has_no_drift(self) -> Self:
        if any(isinstance(target, str) for target in self.path):
            raise ValueError("a push-off has no height, so its path is in mm and not in drift")
        return self
