"""Sentences for the user, which remember how they were put together."""

from typing import Any, Self


class Remark(str):
    """English text that keeps its ``sentence`` and the ``values`` in its braces, for translation.

    A value is a number, a user's name, a place, another remark, or a list of those.
    """

    sentence: str
    values: dict[str, Any]

    def __new__(cls, sentence: str, /, **values: Any) -> Self:
        listed = {k: ", ".join(map(str, v)) for k, v in values.items() if isinstance(v, list)}
        remark = super().__new__(cls, sentence.format(**values | listed) if values else sentence)
        remark.sentence, remark.values = sentence, values
        return remark

    def filled(self, **values: Any) -> "Remark":
        """The same sentence, with these values."""
        return Remark(self.sentence, **values)


def remark_on(subject: object, text: str) -> Remark:
    """A remark after the key or the place that it is about."""
    said = text if isinstance(text, Remark) else Remark(text)
    return Remark("{subject}: {text}", subject=subject, text=said)
