"""The assessment's phrases in the reader's language. What the user named is never translated."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from ...elements.places import Place
from ...retrofit.assessment.results import AssessmentResult, Limit, Verdict
from ...retrofit.hand.terms import Term
from ...retrofit.laws.notes import Remark
from .phrases import as_ratio

LANGUAGES = ("en", "ja")
_STATES = {
    "as_built": "As built",
    "retrofitted": "Retrofitted",
    "rigid_joints": "With rigid joints",
}
_NUMBER = re.compile(r"(?<![A-Za-z'])\d+(?:\.\d+)?")


@cache
def _dictionary(language: str) -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_name(f"{language}.toml").read_text("utf-8"))


class Translator:
    """Looks each phrase up in ``ja.toml``; in English it changes nothing."""

    def __init__(self, language: str) -> None:
        self.language = language
        self._known = None if language == "en" else _dictionary(language)
        self.missing: set[str] = set()
        """The phrases that had to stay in English."""

    def __call__(self, phrase: str, /, **values: Any) -> str:
        """A phrase, with ``values`` in its braces."""
        if self._known is not None:
            if phrase not in self._known:
                self.missing.add(phrase)
            phrase = self._known.get(phrase, phrase)
        return phrase.format(**values) if values else phrase

    def listed(self, text: str) -> str:
        """Phrases between commas, whatever the numbers in them."""
        if self._known is None:
            return text
        return "、".join(
            self(_NUMBER.sub("{}", part)).format(*_NUMBER.findall(part))
            for part in text.split(", ")
        )

    def place(self, place: Place) -> str:
        return place.text(self)

    def term(self, term: Term) -> str:
        phrase = self.listed(term.phrase)
        return f"{self.place(term.of)}{self(', ')}{phrase}" if term.of else phrase

    def state(self, state: str) -> str:
        return self(_STATES[state])

    def limit(self, limit: Limit) -> str:
        return f"{self(limit.kind.replace('_', ' '))}: {self.place(limit.place)}"

    def remark(self, remark: Remark) -> str:
        """With its places and its kinds of failure in the reader's language too."""
        values = dict(remark.values)
        if "place" in values:
            values["place"] = self.place(values["place"])
        if "kind" in values:
            values["kind"] = self(values["kind"])
        if "kinds" in values:
            values["kinds"] = [self(kind) for kind in values["kinds"]]
        return str(Remark(self(remark.sentence), values))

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
        if verdict.lacks_least_strength and found.index_counts:
            sentences.append(self("A storey lacks the least strength CT·SD."))
        return " ".join(sentences)
