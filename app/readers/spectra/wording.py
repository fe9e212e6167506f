"""What the headings, titles and notes of a spectrum's file say. All text here is normalised."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..titles import Titles, unit_of

_NUMBER = r"(?P<value>\d+[.,]\d+|\.?\d+)(?!\d)"
_PERCENT = r" ?(?:%|PER ?CENT|PCT)"
_EQUALS = r"\)? ?[=:,;] ?"
_WORD = r"(?<![A-Z\d/])(?:{})(?![A-Z])"

_DAMPING_SYMBOL = _WORD.format("H|Ξ|Ζ|Β|XI|KSI|CSI|ZETA|BETA")
_DAMPING = (
    r"(?:DAMP(?:ING|ED)?|SMORZAMENTO|AMORTI(?:GUAMIENTO|SSEMENT|ZARE)|DÄMPFUNG|SÖNÜM|減衰|阻尼)"
)
_FILLER = rf"(?:RATIO|FACTOR|COEFFICIENT|VISCOSO|OF|IS|定数|比|率|{_DAMPING_SYMBOL}|[\W_])"
_DAMPINGS = (
    rf"{_NUMBER}{_PERCENT}[ _-]?(?:OF )?(?:CRITICAL |VISCOUS )?(?:{_DAMPING}|CRITICAL)",
    rf"{_DAMPING}{_FILLER}{{0,12}}?{_NUMBER}(?:{_PERCENT})?",
    rf"{_DAMPING_SYMBOL}[ =:,;(\[%)\]]{{0,8}}{_NUMBER}{_PERCENT}",
    rf"{_DAMPING_SYMBOL} ?(?:[(\[]%[)\]] ?)?[=:,;] ?{_NUMBER}(?![.,]?\d| ?K?[CM]?M\b)",
)
_PERCENT_IN_HEADING = rf"{_NUMBER}%(?! ?(?:G\b|IN|/|OF))"
"""As in "Sa_10%", but not a probability such as "10% in 50 years"."""

_FACTOR_NAME = (
    r"(?:BEHAVIOU?R|REDUCTION|MODIFICATION|DUCTILITY|CORRECTION|\bQ|\bR)[ -](?:FACTOR|COEFFICIENT)"
    r"|DUCTILITY|FATTORE DI (?:STRUTTURA|COMPORTAMENTO)|(?:COEFFICIENT|FACTEUR) DE COMPORTEMENT"
    r"|FACTOR DE COMPORTAMIENTO|VERHALTENSBEIWERT|構造特性係数|塑性率|低減率|低減係数"
)
_FACTOR_SYMBOL = _WORD.format("Q[0XYH]?|R|DS|FH|Η|ETA|Μ|MU")
_FACTORS = (
    rf"(?:{_FACTOR_NAME})(?:{_FACTOR_SYMBOL}|OF|IS|[\W_]){{0,12}}?{_NUMBER}",
    rf"{_FACTOR_SYMBOL}{_EQUALS}{_NUMBER}(?![.,]?\d| ?(?:KM|KN|KPA|Y|%|/))",
    rf"(?<![A-Z\d])Q ?{_NUMBER}(?<=\d[.,]\d)",
)
_LARGEST_FACTOR = 10.0
"""A greater R is a distance."""
_REDUCED = (
    r"(?<!NOT )(?<!NON-)(?<!NON )(?<![A-Z])(?:INEL[AÁ]STI\w*|ANELASTIC[OI]|REDUCED|RIDOTT[OAI]"
    r"|R[EÉ]DUITE?|REDU[CZ]ID[OA]|REDUZIERT\w*|ABGEMINDERT\w*|AZALTILMIŞ)(?![A-Z])"
    r"|弾塑性|(?<![未非無])(?:低減|折减)(?!前|な[しい]|無|せず|[しさ][てれ]*い?ない|率|係数|系数)後?"
    r"|S[AE] ?(?:\(T\) ?)?/ ?[QR]\b"
)

_LENGTH = r"(?:[CM]?M|IN|INCH(?:ES)?|FT)"
_OTHER_SYMBOL = _WORD.format("P?S_?[VD]_?E?|PSRV|DISP|VEL|D|V")
_OTHER_UNIT = rf"(?:^|[ (\[_]){_LENGTH}(?: ?[/_] ?S(?:EC)?)?[)\]]?$"
_OTHER_TITLE = (
    r"(?:DISPLACEMENT|VELOCITY)(?: RESPONSE)? SPECTR|SPECTRAL (?:DISPLACEMENT|VELOCITY)"
    r"|(?:変位|(?<!加)速度)(?:応答|スペクトル)|FOURIER|フーリエ"
    rf"|(?:UNITS?|単位)\W{{0,4}}{_LENGTH}(?:/S(?:EC)?)?[)\]]?$"
)
_NORMALISED = r"/ ?(?:A_?G|PGA)\b|NORMALI[SZ]ED|応答倍率|[正基]規化|基準化"
_MULTIPLIER = r"(?:[X×*] ?10|[(\[]10[-^*]|[(\[]0?\.\d+ ?[A-Z]|\dE-\d)"

_IN_G = r"(?:^|[ _/(\[-])G'?S?[)\]]?$|[ _/(\[]G[)\]_ ]|^S[AE]G$"
_TITLE_IN_G = r"(?:\bIN |(?<!%)[(\[_])G\W*$"
_OTHER_SPELLINGS = (
    (r"% ?(?:OF )?G\b", "% of g", "g", 0.01),
    (r"(?<![A-Z])(?:MG|MILLI-?G)\b", "thousandths of g", "g", 0.001),
    (r"(?<![A-Z])MM[ _.·]?S(?:\^?[-−]2|_?2)", "mm/s2", "mm/s2", 1.0),
    (r"(?<![A-Z])CM[ _.·]?S(?:\^?[-−]2|_?2)", "cm/s2", "cm/s2", 1.0),
    (r"(?<![A-Z])M[ _.·]?S(?:\^?[-−]2|_?2)", "m/s2", "m/s2", 1.0),
    (_IN_G, "g", "g", 1.0),
)


class Unit(NamedTuple):
    name: str
    size: float
    """In mm/s²."""

    @classmethod
    def named(cls, name: str) -> "Unit":
        return cls(name, unit_of(name))


def stated_unit(heading: str, titles: list[str]) -> Unit | None:
    """One that is spelt out, as in "Sa (g)", "Sa/g" or "Units: gal"."""
    if re.search(r"/ ?G\b", heading):
        return Unit.named("g")
    name = Titles([heading, *titles]).unit() or next(iter(Titles([heading]).units_mentioned()), "")
    return Unit.named(name) if name else None


def implied_unit(heading: str, last_title: str) -> Unit | None:
    """One that ends a heading, as in "Sa_g", or that a row of units or a title has."""
    for pattern, name, base, share in _OTHER_SPELLINGS:
        if re.search(pattern, heading):
            return Unit(name, share * unit_of(base))
    return Unit.named("g") if re.search(_TITLE_IN_G, last_title) else None


def names_another_quantity(heading: str) -> bool:
    """Whether a heading is plainly that of displacements or velocities."""
    is_symbol = re.search(r"(?<![A-Z])P?S[VD](?![A-Z])", heading)
    return bool(is_symbol or Titles([heading]).other_quantity())


def other_quantity(heading: str, titles: list[str]) -> str | None:
    """The words that suggest that a column is not one of accelerations."""
    words = Titles([heading])
    has_unit = words.unit() or words.units_mentioned() or implied_unit(heading, "")
    if re.search(_OTHER_UNIT, heading) or re.search(_NORMALISED, heading):
        return heading
    if re.search(_OTHER_SYMBOL, heading) and (not has_unit or "SD" in heading.replace("_", "")):
        return heading
    if has_unit or words.acceleration() or re.search(_WORD.format("P?S_?[AE]"), heading):
        return None
    speaking = (title for title in titles if re.search(f"{_OTHER_TITLE}|{_NORMALISED}", title))
    return next((title for title in speaking if not re.search("ACCEL|加速度", title)), None)


def has_multiplier(heading: str) -> bool:
    return bool(re.search(_MULTIPLIER, heading))


def other_damping(heading: str, notes: Iterable[str]) -> float | None:
    """The first damping other than 5 % that is stated, in per cent."""
    stated = [*_dampings(heading, (*_DAMPINGS, _PERCENT_IN_HEADING))]
    stated += [percent for note in notes for percent in _dampings(note, _DAMPINGS)]
    return next((percent for percent in stated if not math.isclose(percent, 5)), None)


def _dampings(text: str, patterns: Iterable[str]) -> Iterator[float]:
    for pattern in patterns:
        for match in re.finditer(pattern, text):
            value = _value(match)
            is_percent = value >= 1 or re.search(_PERCENT, match[0])
            yield value if is_percent else 100 * value
        # Or "5 % damping, 10 % in 50 years" would be read a second time.
        text = re.sub(pattern, "X", text)


def reduction(notes: Iterable[str]) -> str | None:
    """The words that tell of a behaviour factor, or of any like it, other than 1."""
    for note in notes:
        for match in (match for pattern in _FACTORS for match in re.finditer(pattern, note)):
            if _value(match) != 1 and 0 < _value(match) <= _LARGEST_FACTOR:
                return match[0]
        if said := re.search(_REDUCED, note):
            return said[0]
    return None


def _value(match: re.Match[str]) -> float:
    return float(match["value"].replace(",", "."))
