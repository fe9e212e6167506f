"""The program's phrases in the reader's language. What the user named is never translated."""

import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from ...elements.places import Place
from ...elements.remarks import Remark, registered_translations
from ...fem.errors import ModelError, suggestion
from ...screening.judgement import STATE_NAMES
from .kept_warnings import with_its_parts

LANGUAGES = ("en", "ja")
Translations = Mapping[str, Mapping[str, str]]
"""By language, and then by the English sentence."""


@cache
def _dictionary(language: str) -> dict[str, str]:
    translations: dict[str, str] = {}
    for file in sorted((Path(__file__).parent / language).glob("*.toml")):
        translations |= tomllib.loads(file.read_text("utf-8"))
    return translations


def state_name(state: str) -> Remark:
    return STATE_NAMES[state]


class Translator:
    """Looks each sentence up as it stands: in the folder ``ja``, and then among those ``supplied``.

    These are by default the ones that modules have registered. Any other stays in English.
    """

    def __init__(self, language: str, supplied: Translations | None = None) -> None:
        if language not in LANGUAGES:
            raise ModelError(
                f"there is no language {language!r}; {suggestion(language, LANGUAGES)}"
            )
        self.language = language
        self._known = _dictionary(language)
        self._supplied = supplied

    def __call__(self, phrase: str, /, **values: Any) -> str:
        """A phrase or a remark, with the places and the remarks among its ``values`` too."""
        if self.language == "en":
            return str(Remark(phrase, **values) if values else phrase)
        if isinstance(phrase, Remark):
            values = phrase.values
            phrase = phrase.sentence
        if values:
            translated = {name: self._value(value) for name, value in values.items()}
            return self._look_up(phrase).format(**translated)
        if phrase not in self._known and (warning := with_its_parts(phrase)):
            return self(warning)
        return self._look_up(phrase)

    def each(self, *phrases: str) -> list[str]:
        return [self(phrase) for phrase in phrases]

    def paragraph(self, sentences: Iterable[str]) -> str:
        return " ".join(map(self, sentences))

    def place(self, place: Place) -> str:
        return self(place.name) if isinstance(place.name, Remark) else place.text(self._look_up)

    def state(self, state: str) -> str:
        return self(state_name(state))

    def _look_up(self, sentence: str) -> str:
        if sentence in self._known:
            return self._known[sentence]
        supplied = registered_translations() if self._supplied is None else self._supplied
        return supplied.get(self.language, {}).get(sentence, sentence)

    def _value(self, value: Any) -> Any:
        if isinstance(value, Place):
            return self.place(value)
        if isinstance(value, list):
            return self(", ").join(str(self._value(item)) for item in value)
        return self(value) if isinstance(value, Remark) else value
