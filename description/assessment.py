"""``[assessment]``"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, Union

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, SerializeAsAny, model_validator

from ..elements.remarks import Remark
from ..fem.errors import ModelError, suggestion, unknown
from ..materials.failures import BRITTLE_KINDS
from ..standards.eurocode8 import ACCIDENTAL_ECCENTRICITY
from .parsing.quantities import Target, Whole, ranged, target_in_mm
from .parsing.table import Table, fold, list_or, table_or
from .stages import EarthquakeStage
from .standards.methods import METHODS, DemandMethod
from .standards.spectrum import Factor, Spectrum
from .standards.standard import (
    MEMBERS,
    PUSHOVER,
    SCREENING,
    STANDARDS,
    TIME_HISTORIES,
    IndexAlone,
    Standard,
    read_spectrum_table,
)

MOST_MOTIONS = 100
_USUAL_LIMIT_STATE = "SD"


def _a_drift(target: Any) -> Any:
    if not 1 / 2000 <= target_in_mm(target, 1.0) <= 0.1:
        raise ModelError.at(
            "", Remark('needs a drift from "1/2000" to "1/10", or from 0.0005 to 0.1')
        )
    return target if isinstance(target, str) else f"1/{1 / target:.10g}"


def _kinds(value: Any) -> Any:
    known = {fold(kind): kind.value for kind in BRITTLE_KINDS}
    words = [value] if isinstance(value, str) else value
    if not isinstance(words, list):
        return value
    for word in words:
        if fold(str(word)) not in known:
            advice = suggestion(str(word), known.values())
            raise ModelError.at(
                "", Remark("{word!r} ends no pushover; {advice}", word=word, advice=advice)
            )
    return [known[fold(word)] for word in words]


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _check_keys(names: list[str]) -> list[str]:
    """However they are spelt. One that no standard has is left for the table to refuse."""
    known = {fold(key): key for standard in STANDARDS.values() for key in standard.checks}
    return list(dict.fromkeys(known.get(fold(name), name) for name in names))


def _not_a_lone_record(value: Any) -> Any:
    is_a_name = isinstance(value, str) and any(letter.isalpha() for letter in value)
    if is_a_name or isinstance(value, Mapping):
        example = f'["{value}"]' if is_a_name else "[{ record = ... }]"
        cause = Remark("needs a count, or a list even of one record: {example}", example=example)
        raise ModelError.at("", cause)
    return value


class Motion(EarthquakeStage):
    """A ground motion, with the keys of an earthquake stage; or just the name of its file."""

    type: Literal["earthquake"] = "earthquake"


if TYPE_CHECKING:
    BrittleKind = str
    AnySpectrum = Spectrum
    Motions = int | list[Motion]
else:
    BrittleKind = Literal[tuple(kind.value for kind in BRITTLE_KINDS)]
    _Bundled = Union[tuple(standard.spectrum for standard in STANDARDS.values())]  # noqa: UP007
    AnySpectrum = Annotated[
        SerializeAsAny[Spectrum],
        BeforeValidator(read_spectrum_table, json_schema_input_type=_Bundled),
    ]
    _Listed = Annotated[
        Motion, BeforeValidator(lambda m: {"record": m} if isinstance(m, str) else m)
    ]
    Motions = list_or(
        Annotated[list[_Listed], Field(max_length=MOST_MOTIONS)],
        Annotated[Whole, Field(ge=0, le=MOST_MOTIONS), BeforeValidator(_not_a_lone_record)],
    )


if TYPE_CHECKING:
    ByStorey = float | list[float]
else:
    ByStorey = list_or(Annotated[list[Factor], Field(min_length=1)], Factor)


class ByAxis(Table):
    """An index along each axis: a number, or one for each storey from the lowest."""

    x: ByStorey | None = None
    """Along X. If not given, SD is computed and T is 1."""
    y: ByStorey | None = None
    """The same along Y."""


if TYPE_CHECKING:
    Irregularity = float | ByAxis
    Ageing = float | ByAxis
else:
    Irregularity = table_or(ByAxis, Factor)
    Ageing = table_or(ByAxis, Annotated[float, ranged("ratio", 0.1, 1)])


class Assessment(Table):
    """What `retrofem assess` holds the building against."""

    spectrum: AnySpectrum | None = None
    """The demand. Its `code` names the standard: "japan", "ec8" or "table". Without one, there
    is only Is."""
    method: Literal["limit-strength", "N2"] | None = None
    """The first for Japan's spectrum, and else the second, if not given."""
    drift: Annotated[Target, AfterValidator(_a_drift)] | None = None
    """A limit: no storey of any frame may drift further. If not given, "1/75" for the
    limit-strength method, which allows no more; and else "1/50"."""
    pattern: Literal["Ai", "triangular", "uniform"] = "Ai"
    """The N2 method and Eurocode 8's spectrum push a uniform one too. That spectrum has
    "triangular" unless "Ai" is given."""
    eccentricity: Annotated[float, ranged("ratio", -0.5, 0.5)] = 0.0
    """In a building: moves each floor's force by this share of its width, to each side in turn.
    If not given, 0.05 wherever Eurocode 8's member checks are made."""
    tolerate: Annotated[list[BrittleKind], BeforeValidator(_kinds)] = []
    """Kinds of brittle failure that are no limit. The first page lists them."""
    motions: Motions = 0
    """Time histories that must pass too: a count of fitted motions, or a list of records. If not
    given, fitted ones run where the pushovers cannot settle the verdict; with 0, never."""
    checks: (
        Annotated[
            list[str], BeforeValidator(_as_list), Field(min_length=1), AfterValidator(_check_keys)
        ]
        | None
    ) = None
    """Those that count in the verdict, of "screening", "pushover", "members" and "time_histories".
    The others are reported as advice. If not given, the spectrum's standard says which."""
    index: bool | None = None
    """Whether Is counts in the verdict. If not given, it does with Japan's spectrum or none."""
    gamma: Annotated[float, ranged("ratio", 0, 0.5)] | None = None
    """In h = γ·(1 − 1/√μ) + 0.05. If not given, 0.25; or 0.2 where main bars are plain or
    braces can buckle."""
    limit_state: Literal["DL", "SD", "NC"] | None = None
    """Of Eurocode 8 part 3's member checks, which count with its spectrum or with this key.
    "SD" if not given. It does not scale the spectrum."""
    confidence: Annotated[float, ranged("ratio", 1, 2)] = 1.0
    """The confidence factor of those checks: 1, 1.2 or 1.35."""
    SD: Irregularity | None = None
    """The irregularity index: one number, or a table by axis. Computed if not given."""
    T: Ageing = 1.0
    """The time index: one number, or a table by axis."""
    Z: Factor | None = None
    """The zone index; that of Japan's spectrum, or else 1, if not given."""
    G: Factor = 1.0
    """The ground index."""
    U: Factor = 1.0
    """The usage index. Iso = 0.6·Z·G·U; none of the three scales the spectrum."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if isinstance(self.motions, int) and self.motions and not self.spectrum:
            cause = Remark("a count of motions needs a spectrum to fit them to")
            raise ModelError.inside("motions", cause)
        self._require_known_checks()
        if self.limit_state and not self.spectrum:
            cause = Remark("limit_state needs a spectrum, for the target displacement")
            raise ModelError.inside("limit_state", cause)
        if "confidence" in self.model_fields_set and not self.checked_limit_state:
            cause = Remark("confidence is for Eurocode 8's member checks; give limit_state")
            raise ModelError.inside("confidence", cause)
        times = [self.T.x, self.T.y] if isinstance(self.T, ByAxis) else []
        if any(np.max(by_storey) > 1 for by_storey in times if by_storey):
            raise ModelError.inside("T", Remark("T cannot be over 1"))
        return self

    def _require_known_checks(self) -> None:
        for check in self.checks or ():
            if check not in self.standard.checks:
                raise ModelError.at("checks", unknown("check", check, self.standard.checks))
            if check in (PUSHOVER, MEMBERS) and not self.spectrum:
                raise ModelError.at("checks", Remark("{check!r} needs a spectrum", check=check))
        if self.checks and self.index not in (None, SCREENING in self.checks):
            raise ModelError.inside("index", Remark("index and checks disagree; leave index out"))

    def given_index(self, key: str, axis: str, storey: int) -> float | None:
        """SD or T of a storey along an axis, if it is given."""
        value = getattr(self, key)
        value = getattr(value, axis) if isinstance(value, ByAxis) else value
        return value[min(storey, len(value)) - 1] if isinstance(value, list) else value

    @property
    def standard(self) -> Standard:
        """That which the spectrum's ``code`` names."""
        return STANDARDS[self.spectrum.code] if self.spectrum else IndexAlone()

    def counts(self, check: str) -> bool:
        """Whether a check counts in the verdict, wherever it is made."""
        if check == TIME_HISTORIES and not self.gives_motions:
            return True  # they are then run only to settle the verdict
        if self.checks:
            return check in self.checks
        if check == SCREENING and self.index is not None:
            return self.index
        return check not in self.standard.advisory_checks

    @property
    def gives_motions(self) -> bool:
        """If not, the assessment chooses whether to run any."""
        return "motions" in self.model_fields_set

    @property
    def checked_limit_state(self) -> str | None:
        """None where the members are not checked to Eurocode 8."""
        asked_for = _USUAL_LIMIT_STATE if MEMBERS in (self.checks or ()) else None
        return self.limit_state or self.standard.limit_state or asked_for

    @property
    def index_counts(self) -> bool:
        return self.counts(SCREENING)

    @property
    def patterns(self) -> list[str]:
        """Those that are pushed."""
        given = self.pattern if "pattern" in self.model_fields_set else None
        return self.standard.pushed_patterns(given, self.demand_method)

    @property
    def eccentricities(self) -> list[float]:
        """Those that are pushed."""
        size = abs(self.eccentricity)
        if self.checked_limit_state and "eccentricity" not in self.model_fields_set:
            size = ACCIDENTAL_ECCENTRICITY
        return [size, -size] if size else [0.0]

    @property
    def zone(self) -> float:
        return self.Z or (self.spectrum and self.spectrum.zone_index) or 1.0

    @property
    def demand_index(self) -> float:
        """Z·G·U"""
        return self.zone * self.G * self.U

    @property
    def chosen_drift(self) -> Target:
        return self.drift or self.usual_drift

    @property
    def usual_drift(self) -> Target:
        return self.standard.usual_drift(self.demand_method)

    @property
    def demand_method(self) -> DemandMethod | None:
        """None where there is no spectrum."""
        if not self.spectrum:
            return None
        return METHODS[self.method] if self.method else self.standard.method

    @property
    def chosen_method(self) -> str | None:
        return self.demand_method.name if self.demand_method else None
