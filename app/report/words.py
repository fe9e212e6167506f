"""The assessment's phrases in the reader's language. What the user named is never translated."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from ...retrofit.assessment.results import AssessmentResult, Limit, Remark, Verdict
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


class Words:
    """``frames`` are the names that places may start with."""

    def __init__(self, language: str, frames: Iterable[str] = ()) -> None:
        self.language = language
        self._known = None if language == "en" else _dictionary(language)
        self._frames = sorted(frames, key=len, reverse=True)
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

    def place(self, place: str) -> str:
        """Such as "Y1 column 2 storey 1, foot". One that is given node by node stays as it is."""
        for frame in self._frames if self._known else ():
            if place.startswith(f"{frame} ") and _NUMBER.search(rest := place[len(frame) + 1 :]):
                return f"{frame} {self.listed(rest)}"
        is_ours = re.fullmatch(r"storey \d+(, along [XY])?|the structure", place)
        return self.listed(place) if is_ours else place

    def term(self, name: str) -> str:
        """A term of a formula. Those of a storey's total start with a frame's name."""
        for frame in self._frames:
            if name.startswith(f"{frame}, "):
                return f"{frame} {self.listed(name[len(frame) + 2 :])}"
            if name.startswith(f"{frame} bay "):
                return self.place(name)
        return self.listed(name)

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
