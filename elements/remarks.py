"""Sentences for the user, which remember how they were put together."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from string import Formatter
from typing import Any, Self

ON_A_SUBJECT = "{subject}: {text}"
_SUPPLIED: defaultdict[str, dict[str, str]] = defaultdict(dict)


class Remark(str):
    """English text that keeps its ``sentence`` and the ``values`` in its braces, for translation.

    A value is a number, a user's name, a place, another remark, or a list of those.
    """

    sentence: str
    values: dict[str, Any]

    def __new__(cls, sentence: str, /, **values: Any) -> Self:
        shown = {
            name: ", ".join(map(str, value)) if isinstance(value, list) else value
            for name, value in values.items()
        }
        remark = super().__new__(cls, sentence.format(**shown) if values else sentence)
        remark.sentence = sentence
        remark.values = values
        return remark

    @classmethod
    def of(cls, text: str) -> Self:
        """The same words, as a remark of this kind."""
        return cls(text.sentence, **text.values) if isinstance(text, Remark) else cls(text)

    def filled(self, **values: Any) -> Self:
        """The same sentence, with these values."""
        return type(self)(self.sentence, **values)


def remark_on(subject: object, text: str) -> Remark:
    """A remark after the key or the place that it is about. It stays of its kind."""
    said = text if isinstance(text, Remark) else Remark(text)
    return type(said)(ON_A_SUBJECT, subject=subject, text=said)


def blanks_in(sentence: str) -> set[str]:
    """The names in a sentence's braces, with any in their formats."""
    names = set()
    for _, name, spec, _ in Formatter().parse(sentence):
        if name is not None:
            names |= {name, *blanks_in(spec or "")}
    return names


def register_translations(language: str, translations: Mapping[str, str]) -> None:
    """Give a module's own sentences in another language, such as "ja", each by its English.

    A sentence that has no translation stays in English. The program's own are never replaced.
    """
    for sentence, translation in translations.items():
        if blanks_in(translation) != blanks_in(sentence):
            raise ValueError(f"{translation!r} must have the same names in braces as {sentence!r}")
    _SUPPLIED[language].update(translations)


def registered_translations() -> Mapping[str, Mapping[str, str]]:
    """By language."""
    return _SUPPLIED


class Qualification(Remark):
    """A doubt that must stand beside a verdict, and not only among the warnings."""


class Obstacle(Qualification):
    """A doubt with which no pass is shown."""


def any_obstacle(doubts: Iterable[str]) -> bool:
    return any(isinstance(doubt, Obstacle) for doubt in doubts)


def not_among(texts: Iterable[str], said: Iterable[str]) -> list[str]:
    """The ``texts`` that have not been ``said``, whether of the same subject or of several."""

    def gist(text: str) -> str:
        if isinstance(text, Remark) and text.sentence == ON_A_SUBJECT:
            return str(text.values["text"])
        return text

    gists = set(map(gist, said))
    return [text for text in texts if gist(text) not in gists]
