"""``report-data.json.gz``: the one file from which a folder's report is made."""

import gzip
import io
import json
import zlib
from collections.abc import Mapping
from importlib import import_module
from importlib.metadata import version
from typing import Any, NamedTuple

from ....elements.remarks import Remark, blanks_in, registered_translations
from ....fem.errors import ModelError
from ...report.contents import Contents
from .encoding import Unreadable, decoded, encoded

DATA_FILE = "report-data.json.gz"
FORMAT = 1
_LARGEST = 500_000_000  # bytes when unpacked: many times that of any building that can be solved
_KINDS = {
    "run": ("run", "RunContents"),
    "screen": ("screening", "ScreeningContents"),
    "assess": ("assessment", "AssessmentContents"),
    "design": ("design", "DesignContents"),
}
"""Each verb's module and class of contents. Only the one that is wanted is imported."""


class ReportData(NamedTuple):
    contents: Contents
    translations: Mapping[str, Mapping[str, str]]
    """Those that modules had registered, which need not be there when it is read."""


def packed(contents: Contents) -> bytes:
    """The same contents always give the same bytes."""
    document = {
        "format": FORMAT,
        "written_by": f"retrofem {version('retrofem')}",
        "verb": contents.verb,
        "translations": encoded(registered_translations()),
        "contents": encoded(contents),
    }
    text = json.dumps(document, separators=(",", ":"), allow_nan=False)
    return gzip.compress(text.encode(), compresslevel=5, mtime=0)


def unpacked(data: bytes) -> ReportData:
    """A file that cannot be used raises `ModelError`, which says why."""
    document = _document(data)
    if document["format"] > FORMAT:
        remark = Remark("has format {n}, which needs a newer retrofem", n=document["format"])
        raise ModelError(remark)
    try:
        contents = decoded(_kind_of(document["verb"]), document["contents"])
        return ReportData(contents, _checked(document["translations"]))
    except Unreadable as error:
        raise damaged(str(error)) from None
    except (LookupError, TypeError, ValueError, RecursionError) as error:
        raise damaged(repr(error)) from None


def damaged(cause: str) -> ModelError:
    return ModelError(Remark("is damaged ({cause})", cause=cause))


def _kind_of(verb: str) -> Any:
    module, name = _KINDS[verb]
    return getattr(import_module(f"...report.contents.{module}", __package__), name)


def _document(data: bytes) -> dict[str, Any]:
    try:
        with gzip.open(io.BytesIO(data)) as file:
            text = _read_up_to_the_limit(file)
        document = json.loads(text) if text else None
    except EOFError:
        raise ModelError(Remark("is cut short")) from None
    except (gzip.BadGzipFile, zlib.error, ValueError, RecursionError) as error:
        raise damaged(str(error)) from None
    if not isinstance(document, dict) or not isinstance(document.get("format"), int):
        raise ModelError(Remark("is not a report's data") if data else Remark("is cut short"))
    return document


def _read_up_to_the_limit(file: gzip.GzipFile) -> bytearray:
    text = bytearray()
    while chunk := file.read(1 << 20):
        text += chunk
        if len(text) > _LARGEST:
            raise ValueError(f"it unpacks to over {_LARGEST:,} bytes")
    return text


def _checked(data: Any) -> dict[str, dict[str, str]]:
    translations = decoded(dict[str, dict[str, str]], data)
    for by_sentence in translations.values():
        for sentence, translation in by_sentence.items():
            if blanks_in(translation) != blanks_in(sentence):
                raise Unreadable(f"the translation of {sentence!r} has other blanks")
    return translations
