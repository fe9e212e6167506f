"""Whether a file in an output folder is one that the model came from."""

from pathlib import Path
from typing import Any

from ...description.model import Model
from ...fem.errors import ModelError
from ..readers.decoding import decode, is_latest_model_file, was_read
from ..readers.model_file import as_toml, parse_toml, with_files


def is_input(path: Path, model: Model | None) -> bool:
    """A model does not know its files, so this goes by what the process has read.

    A result's copy of some other model may have been read only to be looked at. It is taken for
    an input if it was the last model read, and has text that a person typed.
    """
    if not was_read(path):
        return False
    if path.suffix != ".toml":
        return True
    if model is None or (saved := _model_in(path)) is None:
        return is_latest_model_file(path)
    if _but_for_flags(saved) == _but_for_flags(model):
        return True
    return is_latest_model_file(path) and _text(path) != as_toml(saved)


def holds(path: Path, model: Model) -> bool:
    """Whether a file describes this very model, however it is typed."""
    saved = _model_in(path)
    return saved is not None and _tables(saved) == _tables(model)


def _model_in(path: Path) -> Model | None:
    try:
        return with_files(Model(**parse_toml(_text(path))), path.parent)
    except (ModelError, OSError):
        return None


def _text(path: Path) -> str:
    return decode(path.read_bytes(), or_chinese=True)[0]


def _tables(model: Model) -> dict[str, Any]:
    """Without the warnings, which tell how a file was encoded."""
    return model.model_dump(exclude={"warnings"})


def _but_for_flags(model: Model) -> dict[str, Any]:
    return model.model_dump(exclude={"warnings": True, "assessment": {"motions"}})
