"""Text as people save it: the one place where files are opened and bytes are decoded."""

import codecs
import contextlib
import math
from pathlib import Path

from ...description.parsing.quantities import plain
from ...fem.errors import ModelError

MOST_MEGABYTES = 100
_MOST_LINES = 5_000_000
_LONGEST_LINE = 20_000_000
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_JAPANESE_WINDOWS, CHINESE_WINDOWS = "cp932", "gbk"
_files_read: dict[tuple[int, ...], str] = {}
"""The suffix of each input that this process has read, by its identity; the latest is last."""


def read_bytes(path: Path, most_megabytes: float = MOST_MEGABYTES) -> bytes:
    """An input's contents. It is remembered, so that no result is written over it."""
    contents = _contents(path, most_megabytes)
    identity = _identity(path)
    _files_read.pop(identity, None)
    _files_read[identity] = path.suffix.lower()
    return contents


def was_read(path: Path) -> bool:
    """Whether this process has read the file, as it now is, as an input."""
    return path.is_file() and _identity(path) in _files_read


def is_latest_model_file(path: Path) -> bool:
    model_files = [identity for identity, suffix in _files_read.items() if suffix == ".toml"]
    return model_files[-1:] == [_identity(path)]


def _identity(path: Path) -> tuple[int, ...]:
    """The same by any link or spelling of the path, until the file is changed."""
    status = path.stat()
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns


def _contents(path: Path, most_megabytes: float) -> bytes:
    try:
        if (megabytes := path.stat().st_size / 1e6) <= most_megabytes:
            return path.read_bytes()
    except (OSError, ValueError) as error:
        raise ModelError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    raise ModelError(f"is {megabytes:,.1f} MB, over the limit of {most_megabytes} MB")


def decode(raw: bytes, *, or_chinese: bool = False) -> tuple[str, str | None]:
    """Text whose lines end in a line feed, and the code page if one had to be assumed."""
    encodings = [encoding for mark, encoding in _MARKS if raw.startswith(mark)][:1]
    if not encodings and (start := raw[:4096]).count(0) > len(start) / 50:
        encodings = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    code_pages = [_JAPANESE_WINDOWS, *[CHINESE_WINDOWS] * or_chinese]
    for encoding in encodings or ["utf-8", *code_pages]:
        with contextlib.suppress(UnicodeDecodeError):
            text = _with_line_feeds(raw.decode(encoding))
            return text, encoding if encoding in code_pages else None
    raise ModelError("is not text in UTF-8, UTF-16 or cp932 (Shift-JIS); save it as UTF-8")


def read_as_chinese(text: str) -> str | None:
    """What text that was read as cp932 says in GBK, if it has the half-width kana of that slip."""
    with contextlib.suppress(UnicodeError):
        if any("｡" <= letter <= "ﾟ" for letter in text):
            return text.encode(_JAPANESE_WINDOWS).decode(CHINESE_WINDOWS)
    return None


def read_text(path: Path) -> str:
    """The text of a file that retrofem wrote, which may be of any size."""
    return decode(_contents(path, math.inf))[0]


def plain_lines(path: Path, most_megabytes: int = MOST_MEGABYTES) -> list[str]:
    """A data file's lines, with full-width characters made ordinary.

    Numbers and units are the same in every code page, so a title in an unknown one does no harm.
    """
    raw = read_bytes(path, most_megabytes).replace(b"/s\xb2", b"/s2")  # a Western superscript
    try:
        text, _ = decode(raw)
    except ModelError:
        if b"\0" in raw:
            raise
        text = _with_line_feeds(raw.decode("cp1252", "replace"))
    if text.count("\n") > _MOST_LINES:
        raise ModelError(f"has more lines than the limit of {_MOST_LINES:,}")
    lines = text.split("\n")
    if max(map(len, lines)) > _LONGEST_LINE:
        raise ModelError(f"has a line longer than the limit of {_LONGEST_LINE:,} characters")
    return [(line if line.isascii() else plain(f"|{line}|")[1:-1]).rstrip(" ") for line in lines]


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
