"""What every command does with bad input."""

import functools
import inspect
from collections.abc import Callable
from typing import ParamSpec

from ...fem.errors import ModelError
from .console import accept_any_encoding, announcing_compilation, say
from .exits import BAD_INPUT

Arguments = ParamSpec("Arguments")


def command(work: Callable[Arguments, int]) -> Callable[Arguments, int]:
    """Turn bad input, and files that cannot be written, into messages."""

    @functools.wraps(work)
    def guarded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> int:
        accept_any_encoding()
        try:
            with announcing_compilation():
                return work(*args, **kwargs)
        except ModelError as error:
            language = inspect.signature(work).bind(*args, **kwargs).arguments.get("language")
            complaint = _in_language(error, language)
        except OSError as error:
            complaint = f"{error.filename or 'a file'}: {error.strerror or error}"
        for line in complaint.split("\n"):
            say(f"error: {line}", "red", stderr=True)
        return BAD_INPUT

    return guarded


def _in_language(error: ModelError, language: str | None) -> str:
    if language in (None, "en"):
        return str(error)
    from ..report.translation import LANGUAGES, Translator

    words = Translator(language if language in LANGUAGES else "en")
    return "\n".join(str(fault._replace(message=words(fault.message))) for fault in error.faults)
