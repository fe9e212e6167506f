"""A spectrum given point by point, such as a site's: the N2 method, and no code's checks."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from ...elements.remarks import Qualification, Remark
from ...fem.errors import ModelError
from ...materials.law import Floats
from ..parsing.quantities import ranged, unit_size
from .spectrum import Spectrum
from .standard import Standard, register_standard

_LONGEST_CORNER = 2.0  # s
_LEAST_SHARE_OF_ITS_CORNER = 0.5


def _a_unit(unit: str) -> str:
    unit_size(unit, "acceleration")
    return unit


class TabulatedSpectrum(Spectrum):
    """A table of accelerations at 5 % damping."""

    code: Literal["table"] = "table"
    """It may be left out."""
    periods: (
        Annotated[list[Annotated[float, ranged("time", 0, 100)]], Field(min_length=2)] | None
    ) = None
    """Rising, with straight lines between them."""
    accelerations: list[Annotated[float, ranged("acceleration", 1e-3, 1e5)]] | None = None
    """One for each period, such as "800 gal"."""
    file: str | None = None
    """In place of those two: a CSV file of periods and accelerations, relative to the model."""
    unit: Annotated[str, AfterValidator(_a_unit)] | None = None
    """Of the accelerations in a file whose heading states none, such as "gal"."""
    corner: Annotated[float, ranged("time", 0.05, 5)] | None = None
    """Tc for N2. If not given, the table's largest Sa·T over its largest Sa."""

    needs = ("periods", "accelerations")
    size_key = "accelerations"
    weak_below = 2500.0

    def ordinates(self, periods: Floats) -> Floats:
        return np.interp(periods, self._listed_periods(), self.accelerations or [], np.nan, np.nan)

    @property
    def span(self) -> tuple[float, float]:
        periods = self._listed_periods()
        return periods[0], periods[-1]

    @property
    def corner_period(self) -> float:
        return self.corner or self._corner_among(np.array(self._listed_periods()))

    @property
    def lacks_its_corner(self) -> bool:
        _, longest = self.span
        if self.corner or longest >= _LONGEST_CORNER:
            return False
        periods = longest * np.array([0.8, 1.0])
        before, last = periods * self.ordinates(periods)
        return not last < 1.1 * before

    def corner_doubts(self) -> Iterator[Remark]:
        own = self._corner_among(np.array(self._listed_periods()))
        if self.corner and self.corner < _LEAST_SHARE_OF_ITS_CORNER * own:
            yield Qualification(
                "assessment.spectrum.corner = {given:g} s favours the building: the table's own "
                "is {own:.2g} s.",
                given=self.corner,
                own=own,
            )

    def _listed_periods(self) -> list[float]:
        if not self.periods:
            raise ModelError.at(
                "assessment.spectrum.file", Remark("files are read by retrofem.app.load_model")
            )
        return self.periods

    def _missing_keys(self) -> list[str]:
        return [] if self.file else super()._missing_keys()

    @model_validator(mode="after")
    def _is_one_table(self) -> Self:
        if self.file and (self.periods or self.accelerations):
            raise ModelError.inside("file", Remark("give file, or else periods and accelerations"))
        if self.unit is not None and not self.file:
            cause = Remark('unit is for a file; write each acceleration as in "800 gal"')
            raise ModelError.inside("unit", cause)
        periods = self.periods or []
        accelerations = self.accelerations or []
        if len(periods) != len(accelerations):
            cause = Remark(
                "{n} periods have {m} accelerations", n=len(periods), m=len(accelerations)
            )
            raise ModelError.inside("accelerations", cause)
        if any(later <= earlier for earlier, later in pairwise(periods)):
            raise ModelError.inside("periods", Remark("the periods must rise"))
        return self


@register_standard
class Tabulated(Standard):
    spectrum = TabulatedSpectrum
    without_member_checks = Remark(
        "A spectrum given as a table brings no member checks. For those of Eurocode 8, give "
        "assessment.limit_state."
    )
