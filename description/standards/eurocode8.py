"""Eurocode 8: the N2 method under two patterns, with the member checks of part 3."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...materials.law import Floats
from ...standards.eurocode8 import RECOMMENDED_SHAPES, SpectrumShape, elastic_spectrum
from ..parsing.quantities import Acceleration, Whole, ranged
from .methods import DemandMethod
from .spectrum import Spectrum
from .standard import Standard, register_standard
from .usual_values import Usual


class Eurocode8Spectrum(Spectrum):
    """Eurocode 8's elastic spectrum, at 5 % damping."""

    code: Literal["ec8"] = "ec8"
    """Names the standard."""
    ag: Acceleration | None = None
    """The design acceleration on rock, such as "0.25 g". It is needed."""
    ground: Literal["A", "B", "C", "D", "E"] | None = None
    """The type of the ground. It is needed, unless `S`, `TB`, `TC` and `TD` are all given."""
    type: Annotated[Whole, Field(ge=1, le=2)] = 1
    """The shape of the spectrum, 1 or 2."""
    S: Annotated[float, ranged("ratio", 0.5, 3)] | None = None
    """The soil factor of a national annex. If not given, that recommended for the ground."""
    TB: Annotated[float, ranged("time", 0.01, 1)] | None = None
    """The same for the period at which the plateau starts."""
    TC: Annotated[float, ranged("time", 0.05, 3)] | None = None
    """The same for that at which it ends."""
    TD: Annotated[float, ranged("time", 0.3, 10)] | None = None
    """The same for that from which the displacement is constant."""

    needs = ("ag", "ground")
    size_key = "ag"
    weak_below = 900.0
    # Wider than the recommended values, to take in the national annexes as they are recalled.
    usual_values: ClassVar[Mapping[str, Usual]] = {
        "S": Usual(least=0.75),
        "TB": Usual(most=0.4),
        "TC": Usual(least=0.2),
        "TD": Usual(least=1.0),
    }

    def ordinates(self, periods: Floats) -> Floats:
        assert self.ag
        return elastic_spectrum(periods, self.ag, self._shape())

    @property
    def corner_period(self) -> float:
        return self._shape().TC

    def _national_values(self) -> dict[str, float]:
        values = {key: getattr(self, key) for key in SpectrumShape._fields}
        return {key: value for key, value in values.items() if value is not None}

    def _shape(self) -> SpectrumShape:
        if not self.ground:
            return SpectrumShape(**self._national_values())
        return RECOMMENDED_SHAPES[self.type, self.ground]._replace(**self._national_values())

    def _missing_keys(self) -> list[str]:
        has_its_shape = len(self._national_values()) == len(SpectrumShape._fields)
        return [key for key in super()._missing_keys() if key != "ground" or not has_its_shape]

    @model_validator(mode="after")
    def _has_rising_corners(self) -> Self:
        shape = self._shape()._asdict()
        for earlier, later in pairwise(("TB", "TC", "TD")):
            if shape[later] < shape[earlier]:
                cause = Remark(
                    "{earlier} = {first:g} s cannot come after {later} = {second:g} s",
                    earlier=earlier,
                    first=shape[earlier],
                    later=later,
                    second=shape[later],
                )
                raise ModelError.inside(later if getattr(self, later) else earlier, cause)
        return self


@register_standard
class Eurocode8(Standard):
    spectrum = Eurocode8Spectrum
    usual_pattern = "triangular"
    limit_state = "SD"

    def adds_uniform_pattern(self, method: DemandMethod | None) -> bool:
        return True
