"""``[analysis]``, ``[output]`` and ``[study]``"""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ..elements.remarks import Remark
from ..fem.errors import ModelError
from .parsing.quantities import Size, Whole
from .parsing.table import Table

MOST_CASES = 100_000
_Finite = Annotated[float, Field(allow_inf_nan=False)]


class AnalysisSettings(Table):
    """What is modelled, and how finely. The solver itself has no settings."""

    p_delta: bool = True
    """Whether axial forces act on the swayed structure, so that gravity lowers its lateral
    strength."""
    rigid_zones: bool = True
    """Whether a member is rigid from its node to the face of the deepest member that meets it."""
    shear_failure: bool = True
    """Whether RC members crack and fail in shear and punching."""
    bar_slip: bool = True
    """Whether bars slip out of what they are anchored in, at the ends of members and walls."""
    shear_fading: bool = True
    """Whether flexural drift degrades shear strength, so that a member can yield and later fail."""
    axial_failure: bool = True
    """Whether a column that has failed in shear goes on to lose its axial load."""
    cyclic_wear: bool = True
    """Whether main bars buckle and weaken as their plastic strain adds up."""
    beam_column_joints: bool = True
    """Whether those of RC members deform and fail. They need ``rigid_zones``."""
    cyclic_walls: bool = True
    """Whether wall concrete keeps a set and its cracks resist closing, or unloads to the origin."""
    brace_softening: bool = True
    """Whether a buckled brace is soft until it is pulled straight, and weakens as it is cycled."""
    dilatancy: bool = True
    """Whether a chipped joint opens as it slips, and so gains from anchors and pressure."""
    friction_by_face: bool = True
    """Whether ``mu``, if not given, is 0.96 on concrete. Otherwise it is 0.6 on every face."""
    anchor_slip: bool = True
    """Whether the bond of an anchor in tension slips."""
    anchor_mean_strength: bool = True
    """Whether anchors have mean cone and bond strengths, and stirrups hold their cones."""
    fracture: bool = True
    """Whether anchors break, and torn braces drop their force."""
    shear_deformation: bool = True
    """Whether members deform elastically in shear."""
    strength: Literal["mean", "design"] = "mean"
    """Which strengths of members and joints: the mean of tests, or the lower bound. The latter
    sets ``dilatancy``, ``friction_by_face`` and ``anchor_mean_strength`` aside."""
    spacing: Size | None = None
    """Between joint points, and a panel's side, in mm. If not given, the mesh is fine at corners,
    gussets and openings, and coarse between."""
    points: Annotated[Whole, Field(ge=4, le=50)] = 5
    """Sections along a free member."""


class OutputSettings(Table):
    """What is saved."""

    frames: Annotated[Whole, Field(ge=0, le=10_000)] = 30
    """Evenly spread ParaView frames, besides the peaks, reversals and last step."""


class Distribution(Table):
    """One of the ways to draw a value, in N, mm, MPa and s."""

    uniform: tuple[_Finite, _Finite] | None = None
    """Its least and greatest."""
    normal: tuple[_Finite, Annotated[_Finite, Field(ge=0)]] | None = None
    """Its mean and standard deviation."""
    lognormal: tuple[Annotated[_Finite, Field(gt=0)], Annotated[_Finite, Field(ge=0)]] | None = None
    """Its median and the standard deviation of its logarithm."""
    choice: Annotated[list[Any], Field(min_length=1)] | None = None
    """Equally likely values."""

    @model_validator(mode="after")
    def _is_one(self) -> Self:
        if sum(way is not None for _, way in self) != 1:
            raise ModelError(Remark("give one of uniform, normal, lognormal and choice"))
        if self.uniform and self.uniform[0] > self.uniform[1]:
            raise ModelError.inside("uniform", Remark("uniform is [least, greatest]"))
        return self


class Study(Table):
    """Variations of the model. A key is a path such as "joints.main.friction.mu"."""

    vary: dict[str, Annotated[list[Any], Field(min_length=1)]] = {}
    """Every combination is run."""
    sample: dict[str, Distribution] = {}
    """Values drawn at random, ``cases`` times for each combination."""
    cases: Annotated[Whole, Field(ge=1, le=MOST_CASES)] = 20
    """How many times ``sample`` is drawn for each combination."""
    seed: Annotated[Whole, Field(ge=0)] = 0
    """Starts the random draws: the same seed gives the same cases."""
    assess: bool = True
    """Whether each case of a model with an [assessment] table is assessed too."""

    @model_validator(mode="after")
    def _varies(self) -> Self:
        if not self.vary and not self.sample:
            raise ModelError.inside("vary", Remark("give vary or sample"))
        if both := self.vary.keys() & self.sample.keys():
            cause = Remark("{key!r} is in both vary and sample", key=min(both))
            raise ModelError.inside(f"sample.{min(both)}", cause)
        combinations = math.prod(len(values) for values in self.vary.values())
        count = combinations * (self.cases if self.sample else 1)
        if count > MOST_CASES:
            cause = Remark(
                "{count:,} cases are over the limit of {most:,}", count=count, most=MOST_CASES
            )
            raise ModelError.inside("vary" if combinations > MOST_CASES else "cases", cause)
        return self
