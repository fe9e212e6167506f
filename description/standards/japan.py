"""Japan: the Building Standard Law's limit-strength method, with the seismic index Is."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field

from ...materials.law import Floats
from ...standards.building_law import bedrock_acceleration, soil_amplification
from ..parsing.quantities import Whole
from ..parsing.table import fold
from .methods import LimitStrength
from .spectrum import Factor, Spectrum
from .standard import Standard, register_standard
from .usual_values import LEAST_ZONE, Usual

_SOIL = re.compile(r"(?:第|type|class|soil)?([1-3一二三]|i{1,3})(?:種(?:地盤)?)?")


def _soil_class(value: Any) -> Any:
    """Also as drawings give it: 第2種, or II."""
    if not (isinstance(value, str) and (match := _SOIL.fullmatch(fold(value).replace("_", "")))):
        return value
    return match[1].count("i") or int(unicodedata.numeric(match[1]))


class JapanSpectrum(Spectrum):
    """Japan's spectrum at the safety limit, at 5 % damping."""

    code: Literal["japan"] = "japan"
    """Names the standard."""
    soil: Annotated[Whole, Field(ge=1, le=3), BeforeValidator(_soil_class)] | None = None
    """The class of the ground, 1 to 3; or as in "第2種" and "II". It is needed."""
    zone: Factor = 1.0
    """The zone factor Z."""

    needs = ("soil",)
    usual_values: ClassVar[Mapping[str, Usual]] = {"zone": Usual(least=LEAST_ZONE)}

    def ordinates(self, periods: Floats) -> Floats:
        assert self.soil
        return self.zone * soil_amplification(periods, self.soil) * bedrock_acceleration(periods)

    @property
    def zone_index(self) -> float:
        return self.zone


@register_standard
class Japan(Standard):
    spectrum = JapanSpectrum
    method = LimitStrength()
    advisory_checks = ()
    index_covers_penthouse = True
