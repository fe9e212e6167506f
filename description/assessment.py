"""``[assessment]``"""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, model_serializer, model_validator

from ..fem.errors import suggestion
from .parsing.quantities import (
    Acceleration,
    Target,
    Whole,
    is_bare,
    ranged,
    read_quantity,
    target_in_mm,
    unit_size,
)
from .parsing.table import Table, fold, list_or, table_or
from .stages import EarthquakeStage

Factor = Annotated[float, ranged("ratio", 0.1, 3)]
_KEYS = {
    "japan": ({"soil"}, {"zone"}),
    "ec8": ({"ag", "ground"}, {"type"}),
    "table": ({"periods", "accelerations"}, {"corner", "file", "unit"}),
}
"""What each kind of spectrum needs, and what else it may have."""


_SOIL = re.compile(r"(?:第|type|class|soil)?([1-3一二三]|i{1,3})(?:種(?:地盤)?)?")
_WEAK_GROUND, _WEAK_PEAK = 900.0, 2500.0
"""Real values of ag and of a table's peak lie below these in gal, and seldom do in mm/s²."""
MOST_MOTIONS = 100
BrittleKind = Literal[
    "shear failure",
    "punching failure",
    "axial failure",
    "beam-column joint fails",
    "wall crushes",
    "layer crushes",
]
BRITTLE_KINDS: tuple[str, ...] = get_args(BrittleKind)


def _a_drift(target: Any) -> Any:
    if not 1 / 2000 <= target_in_mm(target, 1.0) <= 0.1:
        raise ValueError('needs a drift from "1/2000" to "1/10", or from 0.0005 to 0.1')
    return target if isinstance(target, str) else f"1/{1 / target:.10g}"


def _soil_class(value: Any) -> Any:
    """Also as drawings give it: 第2種, or II."""
    if not (isinstance(value, str) and (match := _SOIL.fullmatch(fold(value).replace("_", "")))):
        return value
    return match[1].count("i") or int(unicodedata.numeric(match[1]))


def _kinds(value: Any) -> Any:
    known = {fold(kind): kind for kind in BRITTLE_KINDS}
    words = [value] if isinstance(value, str) else value
    if not isinstance(words, list):
        return value
    for word in words:
        if fold(str(word)) not in known:
            raise ValueError(f"{word!r} ends no pushover; {suggestion(str(word), BRITTLE_KINDS)}")
    return [known[fold(word)] for word in words]


class Motion(EarthquakeStage):
    """A ground motion, with the keys of an earthquake stage; or just the name of its file."""

    type: Literal["earthquake"] = "earthquake"


if TYPE_CHECKING:
    Motions = int | list[Motion]
else:
    _Listed = Annotated[
        Motion, BeforeValidator(lambda m: {"record": m} if isinstance(m, str) else m)
    ]
    Motions = list_or(
        Annotated[list[_Listed], Field(max_length=MOST_MOTIONS)],
        Annotated[Whole, Field(ge=0, le=MOST_MOTIONS)],
    )


class Spectrum(Table):
    """The demand, at 5 % damping."""

    code: Literal["japan", "ec8", "table"] = "table"
    """Japan's is that of the safety limit."""
    soil: Annotated[Whole, Field(ge=1, le=3), BeforeValidator(_soil_class)] | None = None
    """Japan: the class of the ground, 1 to 3; or as in "第2種" and "II"."""
    zone: Factor = 1.0
    """Japan: Z."""
    ag: Acceleration | None = None
    """Eurocode 8: the design acceleration on rock, such as "0.25 g"."""
    ground: Literal["A", "B", "C", "D", "E"] | None = None
    """Eurocode 8."""
    type: Annotated[Whole, Field(ge=1, le=2)] = 1
    """Eurocode 8: the shape, 1 or 2."""
    periods: (
        Annotated[list[Annotated[float, ranged("time", 0, 100)]], Field(min_length=2)] | None
    ) = None
    """A table: rising, with straight lines between them."""
    accelerations: list[Annotated[float, ranged("acceleration", 1e-3, 1e5)]] | None = None
    """A table: one for each period, such as "800 gal"."""
    file: str | None = None
    """In place of those two: a CSV file of periods and accelerations, relative to the model."""
    unit: str | None = None
    """Of the accelerations in a file whose heading states none, such as "gal"."""
    corner: Annotated[float, ranged("time", 0.05, 5)] | None = None
    """A table: Tc for N2. If not given, its largest Sa·T over its largest Sa."""

    _typed_bare: bool = False

    @property
    def is_perhaps_in_gal(self) -> bool:
        """Whether its accelerations came with no unit, and are too weak to be likely in mm/s²."""
        return self._typed_bare

    @property
    def _weak_below(self) -> float:
        return _WEAK_GROUND if self.ag else _WEAK_PEAK

    @model_validator(mode="wrap")
    @classmethod
    def _notes_bare_numbers(cls, data: Any, build: Callable[[Any], Self]) -> Self:
        spectrum = build(data)
        if isinstance(data, Mapping):
            typed = {fold(str(key)): value for key, value in data.items()}
            values = (
                typed["accelerations"] if spectrum.accelerations else [typed.get("ag") or "1 g"]
            )
            bare = [read_quantity(value, "acceleration") for value in values if is_bare(value)]
            spectrum._typed_bare = max(bare, default=math.inf) < spectrum._weak_below
        return spectrum

    @model_serializer(mode="wrap")
    def _keeps_its_units(self, dump: Any) -> Any:
        """So that a copy is doubted where this one is, and nowhere else."""
        keys, values = dump(self), [self.ag] if self.ag else self.accelerations or [math.inf]
        if self._typed_bare or max(values) < self._weak_below:
            written = [
                value if self._typed_bare and value < self._weak_below else f"{value!r} mm/s2"
                for value in values
            ]
            keys |= {"ag": written[0]} if self.ag else {"accelerations": written}
        return keys

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        needed, allowed = _KEYS[self.code]
        if self.file and (self.periods or self.accelerations):
            raise ValueError("give file, or else periods and accelerations")
        if self.unit is not None:
            unit_size(self.unit, "acceleration")
            if not self.file:
                raise ValueError('unit is for a file; write each acceleration as in "800 gal"')
        given = {key for key in self.model_fields_set - {"code"} if getattr(self, key) is not None}
        if stray := given - needed - allowed:
            owner = next(code for code, keys in _KEYS.items() if min(stray) in keys[0] | keys[1])
            raise ValueError(f'{min(stray)} belongs to code = "{owner}", not "{self.code}"')
        if not self.file and (missing := needed - given):
            raise ValueError(f'code = "{self.code}" needs {" and ".join(sorted(missing))}')
        periods, accelerations = self.periods or [], self.accelerations or []
        if len(periods) != len(accelerations):
            raise ValueError(f"{len(periods)} periods have {len(accelerations)} accelerations")
        if any(later <= earlier for earlier, later in pairwise(periods)):
            raise ValueError("the periods must rise")
        return self


if TYPE_CHECKING:
    ByStorey = float | list[float]
else:
    ByStorey = list_or(Annotated[list[Factor], Field(min_length=1)], Factor)


class ByAxis(Table):
    """An index along each axis: a number, or one for each storey from the lowest."""

    x: ByStorey | None = None
    y: ByStorey | None = None


if TYPE_CHECKING:
    Irregularity = float | ByAxis
    Ageing = float | ByAxis
else:
    Irregularity = table_or(ByAxis, Factor)
    Ageing = table_or(ByAxis, Annotated[float, ranged("ratio", 0.1, 1)])


class Assessment(Table):
    """What `retrofem assess` holds the building against."""

    spectrum: Spectrum | None = None
    """Without one, there is only Is."""
    method: Literal["limit-strength", "N2"] | None = None
    """The first for Japan's spectrum, and else the second, if not given."""
    drift: Annotated[Target, AfterValidator(_a_drift)] | None = None
    """A limit: no storey of any frame may drift further. If not given, "1/75" for the
    limit-strength method, which allows no more; and else "1/50"."""
    pattern: Literal["Ai", "triangular", "uniform"] = "Ai"
    """The N2 method and Eurocode 8's spectrum push a uniform one too. That spectrum has
    "triangular" unless "Ai" is given."""
    eccentricity: Annotated[float, ranged("ratio", -0.5, 0.5)] = 0.0
    """In a building: moves each floor's force by this share of its width, to each side in turn."""
    tolerate: Annotated[list[BrittleKind], BeforeValidator(_kinds)] = []
    """Kinds of brittle failure that are no limit. The first page lists them."""
    motions: Motions = 0
    """Time histories that must pass too: a count of fitted motions, or a list of records."""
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
            raise ValueError("a count of motions needs a spectrum to fit them to")
        if self.limit_state and not self.spectrum:
            raise ValueError("limit_state needs a spectrum, for the target displacement")
        if "confidence" in self.model_fields_set and not self.checked_limit_state:
            raise ValueError("confidence is for Eurocode 8's member checks; give limit_state")
        times = [self.T.x, self.T.y] if isinstance(self.T, ByAxis) else []
        if any(max(own) > 1 if isinstance(own, list) else own > 1 for own in filter(None, times)):
            raise ValueError("T cannot be over 1")
        return self

    def given_index(self, key: str, axis: str, storey: int) -> float | None:
        """SD or T of a storey along an axis, if it is given."""
        value = getattr(self, key)
        value = getattr(value, axis) if isinstance(value, ByAxis) else value
        return value[min(storey, len(value)) - 1] if isinstance(value, list) else value

    @property
    def checked_limit_state(self) -> str | None:
        """None where the members are not checked to Eurocode 8."""
        return self.limit_state or ("SD" if self.spectrum and self.spectrum.code == "ec8" else None)

    @property
    def index_counts(self) -> bool:
        usual = not self.spectrum or self.spectrum.code == "japan"
        return usual if self.index is None else self.index

    @property
    def patterns(self) -> list[str]:
        """Those that are pushed."""
        is_eurocode = bool(self.spectrum and self.spectrum.code == "ec8")
        if not is_eurocode and self.chosen_method != "N2":
            return [self.pattern]
        is_given = "pattern" in self.model_fields_set and self.pattern != "uniform"
        return [self.pattern if is_given else "triangular" if is_eurocode else "Ai", "uniform"]

    @property
    def eccentricities(self) -> list[float]:
        """Those that are pushed."""
        size = abs(self.eccentricity)
        return [size, -size] if size else [0.0]

    @property
    def zone(self) -> float:
        return self.Z or (self.spectrum.zone if self.spectrum else 1.0)

    @property
    def demand_index(self) -> float:
        """Z·G·U"""
        return self.zone * self.G * self.U

    @property
    def chosen_drift(self) -> Target:
        return self.drift or self.usual_drift

    @property
    def usual_drift(self) -> Target:
        return "1/75" if self.chosen_method == "limit-strength" else "1/50"

    @property
    def chosen_method(self) -> str | None:
        if not self.spectrum:
            return None
        return self.method or ("limit-strength" if self.spectrum.code == "japan" else "N2")
