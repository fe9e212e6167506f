"""The program's phrases in the reader's language. What the user named is never translated."""

import math
import re
import tomllib
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from ...assessment.results import AssessmentResult, Limit, PenthouseVerdict, Verdict
from ...capacities.terms import Term
from ...design.results import DesignResult
from ...elements.places import Place
from ...elements.remarks import Remark
from ...fem.errors import ModelError, suggestion
from ...screening.results import ScreenedMember, ScreenedStorey
from ...simulation.results.event_warnings import outside_slip_remark
from ...standards.retrofit_guideline import ALLOWED_SLIP
from .phrases import as_ratio

LANGUAGES = ("en", "ja")
_STATES = {
    "as_built": "As built",
    "retrofitted": "Retrofitted",
    "rigid_joints": "With rigid joints",
}
_CLASSES = {"brace": "braces govern", "joint": "joint slips"}
_NUMBER = re.compile(r"(?<![A-Za-z'])\d+(?:\.\d+)?")


@cache
def _dictionary(language: str) -> dict[str, str]:
    files = sorted((Path(__file__).parent / language).glob("*.toml"))
    return {k: v for file in files for k, v in tomllib.loads(file.read_text("utf-8")).items()}


@cache
def _patterns(language: str) -> list[tuple[re.Pattern[str], str]]:
    """For text that has lost its parts, as a warning does that a model file keeps."""
    return [
        (re.compile(re.escape(sentence).replace(r"\{\}", "(.*?)"), re.DOTALL), translated)
        for sentence, translated in _dictionary(language).items()
        if "{}" in sentence and sentence.count(" ") > 3
    ]


_FAR_BEYOND = 10.0
"""Times a limit. A column that has lost its axial capacity uses any multiple of it."""


class Translator:
    """Looks each phrase up in the folder ``ja``; in English it changes nothing."""

    def __init__(self, language: str) -> None:
        if language not in LANGUAGES:
            raise ModelError(
                f"there is no language {language!r}; {suggestion(language, LANGUAGES)}"
            )
        self.language = language
        self._known = None if language == "en" else _dictionary(language)
        self.missing: set[str] = set()
        """The phrases that had to stay in English."""

    def __call__(self, phrase: str, /, **values: Any) -> str:
        """A phrase or a remark, with the places and the remarks among its ``values`` too."""
        if self._known is None:
            return str(Remark(phrase, **values) if values else phrase)
        if isinstance(phrase, Remark):
            values, phrase = phrase.values, phrase.sentence
        if values:
            return self._template(phrase).format(**{k: self._value(v) for k, v in values.items()})
        for pattern, translated in () if phrase in self._known else _patterns(self.language):
            if match := pattern.fullmatch(phrase):
                return translated.format(*match.groups())
        return self._template(phrase)

    def _template(self, phrase: str) -> str:
        if self._known is not None and phrase and phrase not in self._known:
            self.missing.add(phrase)
        return (self._known or {}).get(phrase, phrase)

    def each(self, *phrases: str) -> list[str]:
        return [self(phrase) for phrase in phrases]

    def listed(self, text: str) -> str:
        """Phrases between commas, whatever the numbers in them."""
        if self._known is None:
            return text
        return "、".join(
            self._template(_NUMBER.sub("{}", part)).format(*_NUMBER.findall(part))
            for part in text.split(", ")
        )

    def place(self, place: Place) -> str:
        return self(place.name) if isinstance(place.name, Remark) else place.text(self._template)

    def term(self, term: Term) -> str:
        phrase = self.listed(term.phrase)
        return f"{self.place(term.of)}{self(', ')}{phrase}" if term.of else phrase

    def state(self, state: str) -> str:
        return self(_STATES[state])

    def limit(self, limit: Limit) -> str:
        return f"{self(limit.kind.replace('_', ' '))}: {self.place(limit.place)}"

    def _value(self, value: Any) -> Any:
        if isinstance(value, Place):
            return self.place(value)
        if isinstance(value, list):
            return self(", ").join(str(self._value(item)) for item in value)
        return self(value) if isinstance(value, Remark) else value

    def verdict(self, state: str, verdict: str) -> str:
        return self("{state}: {verdict}.", state=self.state(state), verdict=Remark(verdict))

    def storey(self, own: ScreenedStorey) -> str:
        phrase = "{axis}, penthouse {n}" if own.in_penthouse else "{axis}, storey {n}"
        return self(phrase, axis=own.axis.upper(), n=own.storey)

    def failure_class(self, name: str) -> str:
        return self(_CLASSES.get(name, name))

    def member_class(self, member: ScreenedMember) -> str:
        kind = "braced bay" if member.kind == "brace" else member.kind
        return f"{self(kind)}{self(', ')}{self.failure_class(member.failure_class)}"

    def penthouse_verdict(self, state: str, verdict: str) -> str:
        phrase = "{state}, the penthouse by itself: {verdict}."
        return self(phrase, state=self.state(state), verdict=Remark(verdict))

    def penthouse_grounds(self, own: PenthouseVerdict) -> str:
        sentences = [self("Its least Is is {index}, with φ = 1/3.", index=as_ratio(own.Is))]
        if own.ratio is not None:
            phrase = "By hand it holds {ratio} times an appendage's acceleration."
            sentences.append(self(phrase, ratio=as_ratio(own.ratio)))
        if own.utilisation is not None:
            phrase = "Time histories take it to {used:.2f} of its limit."
            if own.utilisation > _FAR_BEYOND:
                phrase = "Time histories take it far beyond its limit."
            sentences.append(self(phrase, used=own.utilisation))
        return " ".join(sentences)

    def screening_grounds(
        self, storeys: Sequence[ScreenedStorey], demand: float, *, penthouse: bool = False
    ) -> str:
        """The figures behind the screening's verdict on a state, or on its penthouse."""
        storeys = [own for own in storeys if own.in_penthouse == penthouse]
        least = min(storeys, key=lambda own: (own.passes is not False, own.Is))
        phrase = "Its least Is is {index}, against Iso = {Iso:.2f}."
        sentences = [self(phrase, index=f"{as_ratio(least.Is)} ({self.storey(least)})", Iso=demand)]
        if lacking := [own for own in storeys if own.passes is False]:
            most = max(lacking, key=lambda own: own.lacking_kN)
            phrase = "The largest lack of strength is {kN:,.0f} kN ({storey})."
            sentences.append(self(phrase, kN=math.ceil(most.lacking_kN), storey=self.storey(most)))
        sentences += dict.fromkeys(self(own.remarks[-1]) for own in storeys if own.without_formula)
        return " ".join(sentences)

    def grounds(self, verdict: Verdict, found: AssessmentResult) -> str:
        """The figures behind a state's verdict."""
        sentences = []
        if verdict.ratio is not None:
            ratio, direction = as_ratio(verdict.ratio), verdict.direction.upper()
            phrase = "It reaches its limit at {ratio} times the spectrum, along {direction}."
            sentences.append(self(phrase, ratio=ratio, direction=direction))
        if verdict.Is is not None and found.index_counts:
            index = "≥ " * bool(verdict.Is_is_a_lower_bound) + as_ratio(verdict.Is)
            phrase = "Its least Is is {index}, against Iso = {Iso:.2f}."
            sentences.append(self(phrase, index=index, Iso=found.Iso))
        if round(slip := verdict.outside_slip_mm or 0.0, 2) > 0 and slip <= ALLOWED_SLIP:
            sentences.append(self(outside_slip_remark(slip)))  # a rigid joint has none to tell
        if verdict.lacks_least_strength and found.index_counts:
            sentences.append(self("A storey lacks the least strength CT·SD."))
        return " ".join(sentences)

    def layout(self, retrofits: Sequence[Mapping[str, Any]]) -> str:
        """Some ``[[retrofits]]`` in a line."""
        return "; ".join(map(self._retrofit, retrofits)) or self("Nothing")

    def _retrofit(self, table: Mapping[str, Any]) -> str:
        kind = self(table["type"])
        if "storeys" not in table:
            return f"{kind} {table['member']}"
        where = {
            key: ", ".join(map(str, table.get(key, ()))) for key in ("bays", "lines", "storeys")
        }
        phrase = (
            "{kind} in {frame}, bay {places}, storey {storeys}"
            if where["bays"]
            else "{kind} in {frame}, line {places}, storey {storeys}"
        )
        places = where["bays"] or where["lines"]
        return self(
            phrase, kind=kind, frame=table["frame"], places=places, storeys=where["storeys"]
        )

    def design_headline(self, found: DesignResult) -> str:
        if not found.found:
            phrase = "No layout was found that passes. The nearest costs {cost:,.10g}."
        elif not found.layout.retrofits:
            phrase = "It passes as it is, at a cost of {cost:,.10g}."
        elif found.proven:
            phrase = "The cheapest layout that passes costs {cost:,.10g}."
        else:
            phrase = "The cheapest layout found that passes costs {cost:,.10g}."
        return self(phrase, cost=found.layout.cost)

    def search_extent(self, found: DesignResult) -> str:
        phrase = (
            "All {screened:,} layouts were screened, and {tried} assessed."
            if found.possible
            else "{screened:,} layouts were screened, and {tried} assessed."
        )
        return self(phrase, screened=found.screened, tried=len(found.tried))
