"""``[materials]``"""

import math
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from ..elements.remarks import Remark
from ..fem.errors import ModelError, suggestion
from ..materials.law import Law
from ..materials.members.concrete import default_tensile_strength
from ..materials.plugins import law_names, make_law
from ..standards.aij import concrete_modulus
from .parsing.quantities import (
    ConcreteModulus,
    ConcreteStrength,
    Name,
    SteelModulus,
    SteelStrength,
    SteelYield,
    TensileStrength,
    ranged,
)
from .parsing.table import Table, by_type, fold

_SURFACES = dict.fromkeys(("round", "smooth", "丸鋼"), "plain")
_SURFACES |= dict.fromkeys(("ribbed", "異形", "異形鉄筋"), "deformed")


class PlugIn(Table):
    """A user's law, registered by a script or installed by a package."""

    name: Name
    """The name that the law was registered under."""
    parameters: dict[str, bool | float | str | list[float]] = {}
    """Passed to the law as keyword arguments."""

    @model_validator(mode="after")
    def _is_known(self) -> Self:
        if self.name not in law_names():
            advice = suggestion(self.name, law_names())
            cause = Remark("no law {name!r} is registered; {advice}", name=self.name, advice=advice)
            raise ModelError.inside("name", cause)
        return self

    def build(self, components: int) -> Law:
        return make_law(self.name, self.parameters, components)

    def require_buildable(self, components: int, key: str) -> None:
        try:
            self.build(components)
        except ValueError as error:
            raise ModelError.inside(key, str(error)) from None


class ConcreteMaterial(Table):
    """Concrete, grout or mortar."""

    type: Literal["concrete"]
    fc: ConcreteStrength
    """Compressive strength, in MPa and positive."""
    Ec: ConcreteModulus | None = None
    """Young's modulus, in MPa; 21,000·sqrt(fc/20) if not given."""
    ft: TensileStrength | None = None
    """Tensile strength, in MPa; 0.33·sqrt(fc) if not given."""
    law: PlugIn | None = None
    """Replaces the law of its fibres in members."""

    @property
    def modulus(self) -> float:
        return self.Ec or concrete_modulus(self.fc)

    @property
    def tensile_strength(self) -> float:
        return default_tensile_strength(self.fc) if self.ft is None else self.ft

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.tensile_strength > self.fc / 3:
            cause = Remark("ft = {ft:g} is over a third of fc = {fc:g}", ft=self.ft, fc=self.fc)
            raise ModelError.inside("ft", cause)
        if self.law:
            self.law.require_buildable(1, "law")
        return self


class MasonryMaterial(Table):
    """Unreinforced brick or block."""

    type: Literal["masonry"]
    fm: Annotated[float, ranged("stress", 0.3, 40)]
    """The compressive strength of an upright prism over its gross area, in MPa."""
    E: Annotated[float, ranged("stress", 100, 4e4)] | None = None
    """Young's modulus, in MPa; 550·fm if not given."""
    shear: Annotated[float, ranged("stress", 0.02, 5)] | None = None
    """The stress at which it cracks in a diagonal test, in MPa; 0.285·sqrt(fm) if not given."""

    @property
    def modulus(self) -> float:
        return self.E or 550 * self.fm

    @property
    def diagonal_strength(self) -> float:
        return self.shear or 0.285 * math.sqrt(self.fm)


def _surface(word: Any) -> Any:
    return _SURFACES.get(fold(word), word) if isinstance(word, str) else word


class SteelMaterial(Table):
    """Bars, plates, anchors and rods."""

    type: Literal["steel"]
    fy: SteelYield
    """Yield stress, in MPa."""
    fu: SteelStrength | None = None
    """The stress at which hardening stops, in MPa; 1.5·fy if not given."""
    E: SteelModulus = 205_000.0
    """Young's modulus, in MPa."""
    hardening: Annotated[float, ranged("ratio", 0, 0.2)] = 0.01
    """The slope after yield, over E."""
    surface: Annotated[Literal["deformed", "plain"], BeforeValidator(_surface)] = "deformed"
    """Of bars. Plain ones, also called "round", have less bond, and slip more."""
    bauschinger: bool = True
    """Whether the curve is rounded after a reversal."""
    law: PlugIn | None = None
    """Replaces the law of its fibres, bars and rods."""

    @property
    def ultimate(self) -> float:
        return self.fu or 1.5 * self.fy

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.ultimate < self.fy:
            cause = Remark("fu = {fu:g} is below fy = {fy:g}", fu=self.fu, fy=self.fy)
            raise ModelError.inside("fu", cause)
        if self.law:
            self.law.require_buildable(1, "law")
        return self


if TYPE_CHECKING:
    Material = ConcreteMaterial | SteelMaterial | MasonryMaterial
else:
    Material = by_type(ConcreteMaterial, SteelMaterial, MasonryMaterial)
