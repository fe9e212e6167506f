"""``[joints]`` and ``[pushoff]``"""

from typing import Annotated, Self

from pydantic import model_validator

from ..elements.members.shapes import bar_diameter
from ..elements.remarks import Remark
from ..fem.errors import ModelError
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
    """The coefficient of friction. If not given: 0.6 on steel, and at the mean level 0.96 on
    concrete."""
    bond: TensileStrength = 0.0
    """The shear stress that adhesion carries before the first slip, in MPa."""


class Spring(Table):
    """A bilinear shear spring, for comparing with other programs."""

    strength: Annotated[float | str, ranged("stress", 1e-3, 100)]
    """The shear stress at yield, over the joint's area, in MPa."""
    yield_slip: Slip
    """The slip at which it reaches ``strength``, in mm."""
    hardening: Annotated[float, ranged("ratio", 0, 0.5)] = 0.0
    """The slope after yield, over the first."""


class Scan(Table):
    """A height map of the chipped surface: rows run along the shear."""

    file: str
    """A CSV or .npy file of heights in mm, relative to the model file."""
    pitch: Annotated[float, ranged("length", 1e-3, 50)]
    """The distance between points along the shear, in mm."""
    flat: str | None = None
    """A scan of an unchipped strip, whose noise is taken off the flats."""


class Chipping(Table):
    """Interlock of a chipped surface."""

    ratio: Annotated[float, ranged("ratio", 0, 1)]
    """The chipped share of the joint's area."""
    depth: Annotated[float, ranged("length", 1, 100)] = 10.0
    """The depth of the pits, in mm."""
    bearing_ratio: Annotated[float, ranged("ratio", 0, 0.5)] | None = None
    """A measured bearing area over the joint's area, in place of the cone model's."""
    scan: Scan | None = None
    """Where to measure ``bearing_ratio``."""
    peak_slip: Slip = 0.5
    """The slip at which the interlock is strongest, in mm. The default is assumed."""
    residual_slip: Slip = 3.0
    """The slip by which it has fallen to ``residual``, in mm. The default is assumed."""
    residual: Ratio = 0.4
    """The share of the peak that is left from ``residual_slip`` on. The default is assumed."""

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.residual_slip <= self.peak_slip:
            key = "residual_slip" if "residual_slip" in self.model_fields_set else "peak_slip"
            raise ModelError.inside(key, Remark("residual_slip must be larger than peak_slip"))
        if self.scan and self.bearing_ratio is not None:
            raise ModelError.inside("bearing_ratio", Remark("give scan or bearing_ratio, not both"))
        return self


class Studs(Table):
    """Headed studs on the steel face."""

    size: BarSize
    """A JIS name such as "D16", or a diameter in mm."""
    steel: Name
    """The name of their steel, in ``[materials]``."""
    spacing: Size
    """Along the joint, within a row, centre to centre, in mm."""
    rows: Count = 1
    """How many rows lie side by side across the joint's width."""

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.spacing <= bar_diameter(self.size):
            cause = Remark(
                "a spacing of {spacing:g} mm leaves no room between the bars", spacing=self.spacing
            )
            raise ModelError.inside("spacing", cause)
        return self


class Anchors(Studs):
    """Post-installed bonded anchors."""

    embedment: Size
    """The length in the old concrete, in mm."""

    @model_validator(mode="after")
    def _is_embedded(self) -> Self:
        if self.embedment < 2 * bar_diameter(self.size):
            cause = Remark(
                "an embedment of {embedment:g} mm is under two diameters", embedment=self.embedment
            )
            raise ModelError.inside("embedment", cause)
        return self


class Joint(Table):
    """Compression-only contact, and whichever mechanisms are named."""

    width: Size
    """Across the frame, in mm."""
    thickness: Distance
    """Of the grout, in mm; zero where new concrete is cast against old."""
    grout: Name
    """The name of the material on the new side: the mortar, or a wall's own concrete."""
    friction: FrictionTable | None = None
    """Friction and bond; ``{}`` takes the defaults. Without it, the faces slide freely."""
    chipping: Chipping | None = None
    """The interlock of the old concrete's chipped face."""
    anchors: Anchors | None = None
    """The anchors in the old concrete, which resist both slip and opening."""
    studs: Studs | None = None
    """The studs on the steel face. Without them, that face does not slip."""
    spring: Spring | None = None
    """A shear spring of a given strength, in parallel with the other mechanisms."""
    rigid: bool = False
    """Ties the two sides across the same gap, and so sets every mechanism aside."""
    laws: list[PlugIn] = []
    """Users' laws, in parallel with the rest on the concrete face."""
    stiffness_factor: Annotated[float, ranged("ratio", 1e-3, 1e3)] = 1.0
    """Multiplies the contact and stick stiffness, to show how much it matters."""

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        for key, bars in (("anchors", self.anchors), ("studs", self.studs)):
            if bars and bars.rows * bar_diameter(bars.size) > self.width:
                cause = Remark(
                    "{rows:g} rows do not fit in the width of {width:g} mm",
                    rows=bars.rows,
                    width=self.width,
                )
                raise ModelError.inside(f"{key}.rows" if bars.rows > 1 else "width", cause)
        for number, law in enumerate(self.laws, 1):
            law.require_buildable(2, f"laws[{number}]")
        return self


class Edges(Table):
    """A joint for each edge of a bay."""

    top: Name
    """The name of the joint under the upper beam."""
    bottom: Name
    """The name of the joint on the lower beam or the foundation."""
    left: Name
    """The name of the joint on the column whose line has the lower number."""
    right: Name
    """The name of the joint on the column whose line has the higher number."""


class PushOff(Table):
    """One joint sheared between two rigid blocks."""

    joint: Name
    """The name of the joint, in ``[joints]``."""
    concrete: Name
    """The name of the old concrete, in ``[materials]``."""
    length: Size
    """Of the joint, along the shear, in mm."""
    normal_stress: SmallStress = 0.0
    """Held constant across the joint, in MPa; positive in compression."""
    path: Path
    """The slips to reach in turn, in mm from the start; a negative one is the other way."""
    steps: Steps = 200
    """Increments over the whole path; at least one is taken to each target."""

    @model_validator(mode="after")
    def _has_no_drift(self) -> Self:
        for number, target in enumerate(self.path, 1):
            if isinstance(target, str):
                cause = Remark("a push-off has no height, so its path is in mm and not in drift")
                raise ModelError.inside(f"path[{number}]", cause)
        return self
