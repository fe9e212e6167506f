"""How a user's file was saved, so that it can be saved the same way again."""

import contextlib
from typing import NamedTuple, Self

from ..readers.decoding import decode

_BYTE_ORDER_MARK = "\ufeff"
_UNICODE = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")


class TextForm(NamedTuple):
    """An encoding, any byte order mark, and the end of a line."""

    encoding: str = "utf-8"
    mark: str = ""
    line_end: str = "\n"

    @classmethod
    def of(cls, raw: bytes) -> Self:
        """Of a model file's contents. Where line ends are mixed, the commonest."""
        text, code_page = decode(raw, or_chinese=True)
        for encoding in [code_page] if code_page else _UNICODE:
            with contextlib.suppress(UnicodeError):
                typed = raw.decode(encoding)
                unmarked = typed.removeprefix(_BYTE_ORDER_MARK)
                if decode(unmarked.encode("utf-8-sig"))[0] == text:
                    mark = "" if unmarked == typed else _BYTE_ORDER_MARK
                    return cls(encoding=encoding, mark=mark, line_end=_commonest_line_end(typed))
        return cls()

    def encode(self, text: str) -> bytes:
        """Text that its code page cannot hold is saved as UTF-8, so that no letter is lost."""
        typed = self.mark + text.replace("\n", self.line_end)
        with contextlib.suppress(UnicodeError):
            raw = typed.encode(self.encoding)
            if decode(raw, or_chinese=True)[0] == text:
                return raw
        return typed.encode("utf-8")


def _commonest_line_end(typed: str) -> str:
    pairs = typed.count("\r\n")
    counts = {"\n": typed.count("\n") - pairs, "\r\n": pairs, "\r": typed.count("\r") - pairs}
    return max(counts, key=counts.__getitem__)
