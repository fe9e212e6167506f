"""Numbers with units, and the ranges outside which a number is a slip of the unit."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from numbers import Real
from typing import Annotated, Any, get_args

from pydantic import (
    AfterValidator,
    BeforeValidator,
    GetCoreSchemaHandler,
    PlainSerializer,
    WithJsonSchema,
    WrapValidator,
)
from pydantic_core import CoreSchema, core_schema

from ...elements.members.shapes import JIS_BAR_AREAS
from ...elements.remarks import Remark
from ...fem.errors import ModelError, suggestion

GRAVITY = 9806.65
LONGEST_SPAN = 5e4
_LENGTH = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
_FORCE = {"N": 1.0, "kN": 1e3, "MN": 1e6, "kgf": 9.80665, "tf": 9806.65, "tonf": 9806.65}
_FORCE |= {"kip": 4448.2216152605}
_PAIRS = list(product(_FORCE, _LENGTH))
UNITS: dict[str, dict[str, float]] = {
    "length": _LENGTH,
    "force": _FORCE,
    "stress": {"MPa": 1.0, "GPa": 1e3, "kPa": 1e-3, "Pa": 1e-6, "ksi": 6.894757, "psi": 6.894757e-3}
    | {f"{force}/{length}2": _FORCE[force] / _LENGTH[length] ** 2 for force, length in _PAIRS}
    | {"kg/cm2": 0.0980665, "kg/m2": 9.80665e-6, "t/m2": 9.80665e-3},
    "force per length": {
        f"{force}/{length}": _FORCE[force] / _LENGTH[length] for force, length in _PAIRS
    },
    "moment": {f"{force}{length}": _FORCE[force] * _LENGTH[length] for force, length in _PAIRS},
    "time": {"s": 1.0, "sec": 1.0, "ms": 1e-3},
    "acceleration": {f"{length}/s2": size for length, size in _LENGTH.items()}
    | {"gal": 10.0, "g": GRAVITY},
    "velocity": {f"{length}/s": size for length, size in _LENGTH.items()} | {"kine": 10.0},
    "ratio": {"": 1.0, "%": 0.01},
}
# Commas group thousands only where they cannot be a decimal comma: twice, or before a point.
_GROUPED = r"[1-9]\d{0,2}(?:(?:,\d{3})+\.\d*|(?:,\d{3}){2,})"
_NUMBER = rf"[-+]?(?:{_GROUPED}|\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_ROUND = "φΦøØRr"


def plain(text: str) -> str:
    """Text with full-width letters, digits and spaces made ordinary, and its ends trimmed."""
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("‐", "-").strip()


def unit_size(unit: str, kind: str) -> float:
    """One ``unit`` in N, mm and s, whatever its letter case, spacing or way of writing a power."""
    spelt = re.sub(r"[\s^*·・.⋅-]", "", plain(unit).lower())
    spelt = spelt.replace("sec", "s").replace("/s/s", "/s2")
    for name, size in UNITS[kind].items():
        if name.lower() == spelt:
            return size
    raise ModelError(
        Remark(
            "{unit!r} is not a unit of {kind}; {advice}",
            unit=unit,
            kind=kind,
            advice=suggestion(unit, UNITS[kind]),
        )
    )


def read_quantity(value: object, kind: str) -> float:
    """A bare number as it is, or a string such as "300 kN" converted."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value) if abs(value) < 1e300 else math.inf  # type: ignore[operator]
    elif isinstance(value, str) and (match := re.fullmatch(f"(?i)({_NUMBER})(.*)", plain(value))):
        digits, unit = match.groups()
        if unit.startswith(","):
            raise ModelError(
                Remark(
                    "the comma in {given!r} is ambiguous; use a decimal point, or none", given=value
                )
            )
        number = float(digits.replace(",", "")) * (unit_size(unit, kind) if unit else 1)
    else:
        raise ModelError(
            Remark(
                "needs a {kind}, as a number or a string with its unit, not {given}",
                kind=kind,
                given=repr(value),
            )
        )
    if not math.isfinite(number):
        raise ModelError(Remark("needs a finite number, not {given}", given=repr(value)))
    return number


def is_bare(value: object) -> bool:
    """Whether a quantity was typed with no unit."""
    return not isinstance(value, str) or bool(re.fullmatch(f"(?i){_NUMBER}", plain(value)))


def _within(value: object, kind: str, low: float, high: float) -> float:
    number = read_quantity(value, kind)
    if low <= number <= high:
        return number
    unit = f" {next(iter(UNITS[kind]))}".rstrip()
    amount = f"{number:g}{unit}"
    bounds = Remark("{low:g} to {high:g}{unit}", low=low, high=high, unit=unit)
    if isinstance(value, str) and any(letter.isalpha() for letter in value):
        raise ModelError(
            Remark(
                "{given!r} is {amount}, which is outside {bounds}",
                given=value,
                amount=amount,
                bounds=bounds,
            )
        )
    cause = Remark("{amount} is outside {bounds}", amount=amount, bounds=bounds)
    if unit and number > 0:
        cause = Remark(
            '{cause}; bare numbers are in{unit}, or write the unit, as in "{example}"',
            cause=cause,
            unit=unit,
            example="12 kN/m2" if kind == "stress" and high < 1 else _EXAMPLES[kind],
        )
    raise ModelError(cause)


_EXAMPLES = {
    "length": "6 m",
    "force": "300 kN",
    "stress": "210 kgf/cm2",
    "force per length": "20 kN/m",
    "moment": "50 kNm",
    "time": "10 ms",
    "acceleration": "400 gal",
    "velocity": "50 cm/s",
}
_NUMBER_OR_TEXT = WithJsonSchema({"type": ["number", "string"]})


def ranged(kind: str, low: float, high: float) -> BeforeValidator:
    """Annotates a float as a quantity of ``kind`` within bounds."""
    return BeforeValidator(partial(_within, kind=kind, low=low, high=high))


def bounds_of(annotations: Iterable[Any]) -> Iterator[tuple[str, float, float]]:
    """The kind and the bounds of each `ranged` quantity that some annotations hold."""
    for annotation in annotations:
        if isinstance(check := getattr(annotation, "func", None), partial):
            yield check.keywords["kind"], check.keywords["low"], check.keywords["high"]
        yield from bounds_of(get_args(annotation))


class PerhapsKgf(float):
    """A stress that was typed bare, and is taken as MPa though it fits kgf/cm² better."""


@dataclass(frozen=True)
class _LikeKgf:
    """Annotates a stress with the bare numbers that old drawings would give in kgf/cm².

    Such a number typed with its unit is written out with one too, so that a copy of the model
    still knows which of the two it was.
    """

    low: float
    high: float = math.inf

    def __get_pydantic_core_schema__(self, kind: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        writer = core_schema.plain_serializer_function_ser_schema(self._write)
        return core_schema.no_info_wrap_validator_function(
            self._read, handler(kind), serialization=writer
        )

    def _read(self, value: object, convert: Callable[[object], float]) -> float:
        stress = convert(value)
        return PerhapsKgf(stress) if is_bare(value) and self.low <= stress <= self.high else stress

    def _write(self, stress: float) -> float | str:
        stated = self.low <= stress <= self.high and not isinstance(stress, PerhapsKgf)
        return f"{stress!r} MPa" if stated else float(stress)


def _bar_size(value: Any) -> str | float:
    if isinstance(value, str):
        name = plain(value).upper().replace(" ", "").replace("-", "", 1)
        if name in JIS_BAR_AREAS:
            return name
        if re.match(r"\d+-\D", plain(value)):
            raise ModelError(
                Remark('{given!r} holds a count; write count = 4, size = "D22"', given=value)
            )
        if name.startswith("D"):
            advice = suggestion(name, JIS_BAR_AREAS)
            raise ModelError(
                Remark("{given!r} is not a JIS bar; {advice}", given=value, advice=advice)
            )
        value = plain(value).strip(_ROUND)
    return _within(value, "length", 1, 100)


class PlainSize(float):
    """A main bar's diameter that was typed with φ, which drawings keep for plain round bars."""


def _main_bar_size(value: Any, convert: Callable[[Any], str | float]) -> str | float:
    size = convert(value)
    marked = isinstance(value, str) and re.search(f"[{_ROUND}]", plain(value))
    return PlainSize(size) if marked and not isinstance(size, str) else size


def _as_typed(size: str | float) -> str | float:
    return f"{size:.10g}φ" if isinstance(size, PlainSize) else size


def _whole(value: Any) -> int:
    number = read_quantity(value, "ratio")
    if number != int(number):
        raise ModelError(Remark("needs a whole number, not {given}", given=repr(value)))
    return int(number)


def _target(value: Any) -> float | str:
    """A displacement in mm, or a drift, kept as the string "a/b"."""
    text = plain(value).replace(" ", "").removesuffix("rad") if isinstance(value, str) else ""
    if text.endswith("%"):
        text = f"{text[:-1]}/100"
    if not re.fullmatch(r"[-+]?\d+(\.\d*)?/\d+(\.\d*)?", text):
        return _within(value, "length", -1e4, 1e4)
    rise, run = map(float, text.split("/"))
    if not abs(rise) <= 0.5 * run or not run:
        raise ModelError(Remark("the drift {given!r} is beyond 1/2", given=value))
    return text


def target_in_mm(target: float | str, height: float) -> float:
    """A path's target, for a control point at ``height``."""
    if isinstance(target, str):
        rise, run = target.split("/")
        return float(rise) / float(run) * height
    return target


Name = Annotated[str, AfterValidator(plain)]
Whole = Annotated[int, BeforeValidator(_whole)]
BarSize = Annotated[str | float, BeforeValidator(_bar_size)]
MainBarSize = Annotated[BarSize, WrapValidator(_main_bar_size), PlainSerializer(_as_typed)]
Target = Annotated[float | str, BeforeValidator(_target)]
Ratio = Annotated[float, ranged("ratio", 0, 1), _NUMBER_OR_TEXT]
Count = Annotated[float, ranged("ratio", 0.01, 1000)]
Coordinate = Annotated[float, ranged("length", -1e6, 1e6), _NUMBER_OR_TEXT]
Distance = Annotated[float, ranged("length", 0, 1e5), _NUMBER_OR_TEXT]
Slip = Annotated[float, ranged("length", 0.01, 100), _NUMBER_OR_TEXT]
Size = Annotated[float, ranged("length", 5, 2e4), _NUMBER_OR_TEXT]
Span = Annotated[float, ranged("length", 300, LONGEST_SPAN), _NUMBER_OR_TEXT]
Force = Annotated[float, ranged("force", -1e12, 1e12), _NUMBER_OR_TEXT]
Weight = Annotated[float, ranged("force", 0, 1e10), _NUMBER_OR_TEXT]
Moment = Annotated[float, ranged("moment", -1e15, 1e15), _NUMBER_OR_TEXT]
LineLoad = Annotated[float, ranged("force per length", -1e4, 1e4), _NUMBER_OR_TEXT]
Stiffness = Annotated[float, ranged("force per length", 100, 1e10), _NUMBER_OR_TEXT]
SmallStress = Annotated[float, ranged("stress", 0, 30), _NUMBER_OR_TEXT]
TensileStrength = Annotated[float, ranged("stress", 0, 30), _LikeKgf(6), _NUMBER_OR_TEXT]
# 75 is as many times a usual 24 MPa as 75 kgf/cm² goes into it.
ConcreteStrength = Annotated[float, ranged("stress", 3, 160), _LikeKgf(75), _NUMBER_OR_TEXT]
ConcreteModulus = Annotated[float, ranged("stress", 3e3, 8e4), _NUMBER_OR_TEXT]
SteelYield = Annotated[float, ranged("stress", 100, 2200), _LikeKgf(1600), _NUMBER_OR_TEXT]
SteelStrength = Annotated[float, ranged("stress", 100, 2200), _LikeKgf(2050), _NUMBER_OR_TEXT]
SteelModulus = Annotated[float, ranged("stress", 1e5, 2.5e5), _NUMBER_OR_TEXT]
Modulus = Annotated[float, ranged("stress", 500, 1e9), _LikeKgf(2.2e5, 2.2e6), _NUMBER_OR_TEXT]
Duration = Annotated[float, ranged("time", 1e-5, 3600), _NUMBER_OR_TEXT]
Acceleration = Annotated[float, ranged("acceleration", 10, 1e5), _NUMBER_OR_TEXT]
Velocity = Annotated[float, ranged("velocity", 10, 1e4), _NUMBER_OR_TEXT]
