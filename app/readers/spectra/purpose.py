"""What a spectrum's file says that it is for. All text here is normalised."""

import re
from collections.abc import Sequence

_WORD = r"(?<![A-Z\d])(?:{})(?![A-Z])"

_VERTICAL = (
    _WORD.format(r"VERTI[CK]AL\w*|VERT|S_?V[ED]|S_?A[ _]?[VZ]|U-?D|DÜŞEY") + "|上下|鉛直|竖向"
)
_HORIZONTAL = r"HORI[SZ]|ORIZZONTAL|YATAY|水平"

_LESSER = (
    _WORD.format(
        r"DAMAGE[ -]LIMIT\w*|SERVICEABILITY|SERVICE[ -]LEVEL|FREQUENT|OPERATING[ -]BASIS"
        r"|SL[DOSE]|DLS|OBE|STATO LIMITE DI (?:DANNO|OPERATIVIT\w*)|LIMITATION DES DOMMAGES"
    )
    + r"|損傷限界|使用限界"
    r"|(?<!極めて)(?<!極)(?<!ごく)(?<!極く)(?<!きわめて)(?:稀|まれ)(?:に|地震|な)"
    r"|(?:レベル ?|LEVEL[ -]?)1(?![\d.])|L1地震|[一1]次設計|中地震|多遇|小震"
)
_ULTIMATE = (
    _WORD.format(r"SL[VCU]|ULS|ULTIMATE|SIGNIFICANT DAMAGE|COLLAPSE|LIFE[ -]SAFETY")
    + r"|安全限界|(?:極めて|極く?|ごく|きわめて)(?:稀|まれ)|(?:レベル ?|LEVEL[ -]?)2|大地震|罕遇"
)

_DESIGN = r"DESIGN(?: RESPONSE| ACCELERATION| HORIZONTAL)* SPECTR\w*|ESPECTRO DE (?:DISEÑO|PROJETO)"
_EUROPEAN_DESIGN = (
    r"SPETTR[OI] DI (?:RISPOSTA DI )?PROGETTO|SPECTRE DE (?:RÉPONSE DE )?(?:CALCUL|DIMENSIONNEMENT)"
    r"|BEMESSUNGS(?:ANTWORT)?SPEKTRUM|ESPECTRO DE CÁLCULO|SPECTRU(?:L)? DE PROIECTARE"
)
_EUROCODE = r"\bEC ?8|EUROCOD|\bEN ?1998|\bNTC"
_ELASTIC = (
    r"(?<![A-Z])(?<!NON-)[EÉ]L[AÁ]STI|UNREDUCED|NOT REDUCED|\bS_?E\b"
    r"|\b[QR] ?[=:,;] ?1(?:[.,]0+)?(?![.,]?\d)"
)
_ELASTIC_BY_ITS_CODE = r"\b(?:ASCE|IBC|NEHRP|AASHTO|NBCC?|SD[S1])(?![A-Z])"
"""Where "design spectrum" names the elastic one."""


def vertical(heading: str, notes: Sequence[str]) -> str | None:
    """The words that tell of the vertical component."""
    return _said(_VERTICAL, _HORIZONTAL, heading, notes)


def lesser_earthquake(heading: str, notes: Sequence[str]) -> str | None:
    """The words that tell of an earthquake under which only damage is limited."""
    return _said(_LESSER, _ULTIMATE, heading, notes)


def european_design(heading: str, notes: Sequence[str]) -> str | None:
    """Eurocode 8's words for a spectrum that is divided by q."""
    names_the_code = any(re.search(_EUROCODE, note) for note in notes)
    words = f"{_EUROPEAN_DESIGN}|{_DESIGN}" if names_the_code else _EUROPEAN_DESIGN
    return _said(words, _ELASTIC, heading, notes)


def other_design(heading: str, notes: Sequence[str]) -> str | None:
    """The same words with no code named, which may mean either."""
    return _said(_DESIGN, f"{_ELASTIC}|{_ELASTIC_BY_ITS_CODE}", heading, notes)


def _said(words: str, contrary: str, heading: str, notes: Sequence[str]) -> str | None:
    """The column's own heading outranks the notes, which may speak of other spectra too."""
    for lines in ([heading], notes):
        if any(re.search(contrary, line) for line in lines):
            return None
        if found := next(filter(None, (re.search(words, line) for line in lines)), None):
            return found[0]
    return None
