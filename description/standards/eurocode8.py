"""Eurocode 8: the N2 method under two patterns, with the member checks of part 3."""

from typing import Annotated, Literal

from pydantic import Field

from ...materials.law import Floats
from ...standards.eurocode8 import elastic_spectrum
from ..parsing.quantities import Acceleration, Whole
from .methods import DemandMethod
from .spectrum import Spectrum
from .standard import Standard, register_standard


class Eurocode8Spectrum(Spectrum):
    """Eurocode 8's elastic spectrum, at 5 % damping."""

    code: Literal["ec8"] = "ec8"
    """Names the standard."""
    ag: Acceleration | None = None
    """The design acceleration on rock, such as "0.25 g". It is needed."""
    ground: Literal["A", "B", "C", "D", "E"] | None = None
    """The type of the ground. It is needed."""
    type: Annotated[Whole, Field(ge=1, le=2)] = 1
    """The shape of the spectrum, 1 or 2."""

    needs = ("ag", "ground")
    size_key = "ag"
    weak_below = 900.0

    def ordinates(self, periods: Floats) -> Floats:
        assert self.ag
        assert self.ground
        return elastic_spectrum(periods, self.ag, self.ground, self.type)


@register_standard
class Eurocode8(Standard):
    spectrum = Eurocode8Spectrum
    usual_pattern = "triangular"
    limit_state = "SD"

    def adds_uniform_pattern(self, method: DemandMethod | None) -> bool:
        return True
