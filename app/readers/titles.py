"""What the free text above a record's numbers says about them."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from ...description.parsing.quantities import unit_size
from ...fem.errors import ModelError
from ...materials.law import Floats

_N = r"((?:\d+[.,]?\d*|\.\d+)(?:E[-+]?\d+)?)"
_SPEED = r"(?:[CM]?M|IN|FT) ?/ ?S(?:EC)?"
_UNIT = rf"(?<![A-Z/])({_SPEED}(?:(?:\^|\*\*)?2|/S(?:EC)?)|GAL|G)(?:'?S)?(?![A-Z\d/])"
_NOT_ACCELERATION = (
    r"VELOCITY|DISPLACEMENT|^(?:VEL|DISP?)\b(?!\.? DE MUESTREO)|\bKINE\b|(?<!加)速度|変位"
    rf"|\b{_SPEED}\b(?![/^*2?])"
)
_ACCELERATION = r"ACCEL|\bACC\b|加速度|\bGAL\b"
_FIGURE = r"\d ?(?:[CM]?M|KINE)\b|[:=] ?-?\d"
_STEP = (
    r"(?:\bDT|DELTA.?T|ΔT|TIME.?STEP|\bSTEP|INTERVALS?|SPACING|SPACED|INCREMENT|SAMPLING.PERIOD"
    rf"|刻み|間隔|サンプリング周期)(?![A-Z])([^\d.]{{0,12}}){_N} ?(MS|MSEC)?"
)
_RATES = (
    rf"(?:SAMPL|\bRATE|\bFS\b|サンプリング)\D{{0,20}}?{_N} ?(?:HZ|SPS)",
    rf"(?:SAMPL\w+.(?:RATE|FREQ)|SAMPLES PER S|サンプリング周波数)\D{{0,16}}?{_N}",
    rf"{_N} ?(?:HZ ?(?:SAMPL|サンプリング)|SPS\b|SAMPLES ?(?:/|PER) ?S)",
)
_COUNTS = (
    r"(?:NPTS|NDATA|(?:NUMBER|NO\.) OF (?:DATA )?(?:POINTS|SAMPLES|VALUES|DATA)|データ数)"
    r"\W{0,6}(\d+)",
    r"(?<![\d.,])(\d+) (?:DATA )?(?:POINTS|SAMPLES|VALUES|PTS)\b"
    r"(?! ?(?:/|PER|ACROSS|A |IN A|TO A))",
)
_DIRECTIONS = {
    "NS": r"N-?S[12]?|NORTH|[HBE][NHLG]N|南北",
    "EW": r"E-?W[12]?|EAST|[HBE][NHLG]E|東西",
    "UD": r"U-?D[12]?|UP-DOWN|VERT(?:ICAL)?|VRT|DWN|[HBE][NHLG]Z|上下|鉛直"
    r"|(?:^|(?<=[,:=])|(?<=COMP)|(?<=COMPONENT)) ?(?:UP|DOWN|V|Z)(?= ?(?:$|[,(\[]|COMP))"
    r"|UP(?=$| COMP|\.)",
}
_UNDERGROUND = r"BOREHOLE|DOWN-?HOLE|地中|(?<![A-Z])(?:NS|EW|UD)1(?!\d)|\bG\.?L\.? ?- ?[1-9]"


def normalised(line: str) -> str:
    """A line in capitals, with single spaces and no quotes."""
    return " ".join(line[:1000].upper().replace('"', "").split())


def direction_in(text: str) -> str | None:
    """The one of "NS", "EW" and "UD" that a normalised text names, if it names no other."""
    named = [
        direction
        for direction, words in _DIRECTIONS.items()
        if re.search(rf"(?<![A-Z])(?:{words})(?![A-Z])", text)
    ]
    return named[0] if len(named) == 1 else None


class Titles:
    """Lines of words. Whatever they do not state is None."""

    def __init__(self, lines: Iterable[str]) -> None:
        self.lines = [normalised(line) for line in lines]

    def _matches(self, *patterns: str) -> Iterator[re.Match[str]]:
        return (
            m for pattern in patterns for line in self.lines for m in re.finditer(pattern, line)
        )

    def unit(self) -> str | None:
        """The unit of the numbers below, as opposed to that of a peak that is quoted."""
        said = rf"(?:UNITS?|単位)(?: OF| ARE| IS)?(?: IN)?\W{{0,4}}{_UNIT}"
        headed = (
            rf"(?:{_ACCELERATION})[A-Z ]*?(?:[(\[_]| IN )\W?{_UNIT}|[(\[]{_UNIT}[)\]](?![ =:]*\d)"
        )
        found = next(self._matches(said, headed), None)
        return next(filter(None, found.groups())).lower() if found else None

    def units_mentioned(self) -> list[str]:
        """Every unit of acceleration but a lone G, which may be anything."""
        return [match[1].lower() for match in self._matches(_UNIT) if match[1] != "G"]

    def has_multiplier(self) -> bool:
        """Whether the unit is given as a multiple, such as "unit: 0.1 gal"."""
        return any(self._matches(rf"(?:UNITS?|単位)(?: OF)?\W{{0,4}}X?(?:0?\.\d+|10\S*) ?{_UNIT}"))

    def dt(self) -> float | None:
        """The time step in s, given as such or as a rate."""
        steps = [
            _number(m[2]) / (1000 if m[3] or re.search(r"\bMS(EC)?\b", m[1]) else 1)
            for m in self._matches(_STEP)
        ]
        steps += [1 / rate for match in self._matches(*_RATES) if (rate := _number(match[1]))]
        return next((step for step in steps if 1e-5 <= step <= 0.5), None)

    def count(self) -> int | None:
        """The number of samples."""
        return next((int(match[1]) for match in self._matches(*_COUNTS)), None)

    def states_size(self) -> bool:
        """Whether they give the step or the count."""
        return bool(self.dt() or self.count())

    def has_implied_point(self) -> bool:
        """Whether a Fortran format such as 8F10.5 is named, which shifts a whole number."""
        return any(self._matches(r"\dF\d+\.[1-9]"))

    def vertical(self) -> bool:
        return {direction_in(line) for line in self.lines} - {None} == {"UD"}

    def underground(self) -> bool:
        return any(self._matches(_UNDERGROUND))

    def acceleration(self) -> bool:
        """Whether they speak of acceleration, or give one of its units."""
        return any(self._matches(_ACCELERATION)) or self.unit() is not None

    def other_quantity(self) -> str | None:
        """A line that tells of velocity or displacement. An accelerogram may quote a figure."""
        for line in self.lines:
            other = re.search(_NOT_ACCELERATION, line) and not re.search(_ACCELERATION, line)
            if other and not (re.search(_FIGURE, line) and self.acceleration()):
                return line
        return None

    def require_acceleration(self) -> None:
        if line := self.other_quantity():
            raise ModelError(f"is not a record of acceleration: it says {line[:60]!r}")


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def likely_units(values: Floats) -> str:
    """For advice: the usual units in which these would peak between 0.03 and 4 g."""
    peak = np.abs(values[np.isfinite(values)]).max(initial=0.0) / unit_of("g")
    usual = ("g", "m/s2", "gal", "mm/s2")
    likely = [name for name in usual if 0.03 <= peak * unit_of(name) <= 4]
    return " or ".join(f'"{name}"' for name in likely or usual)


def unit_of(name: str) -> float:
    """A unit of acceleration, in mm/s²."""
    try:
        return unit_size(name, "acceleration")
    except ValueError as error:
        raise ModelError(str(error)) from None
