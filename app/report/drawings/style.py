"""How every picture looks, and how it becomes a PNG."""

import contextlib
import io
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any
from warnings import catch_warnings, filterwarnings, warn_explicit

import matplotlib
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.font_manager import findSystemFonts, fontManager

from ...drawings.svg import SIGNATURE
from ..translation import Translator

BLUE, ORANGE, GREY = "#1f5fa8", "#d9730d", "#8a8f98"
_JAPANESE_FONTS = (
    "Yu Gothic",
    "Meiryo",
    "MS Gothic",
    "Hiragino Sans",
    "Noto Sans CJK JP",
    "Noto Sans JP",
    "IPAGothic",
    "IPAexGothic",
)


NO_JAPANESE_FONT = (
    "No Japanese font is installed, so the pictures cannot show Japanese; install Noto Sans CJK JP."
)
_NO_FONT = "The pictures lack some letters of a name, since their fonts have none such."
_MISSING_GLYPH = r"Glyph \d+ .* missing from|Matplotlib currently does not support"


def _installed_fonts() -> set[str]:
    """matplotlib's own list misses whatever was installed after it was first used."""
    if not any(font.name in _JAPANESE_FONTS for font in fontManager.ttflist):
        for path in sorted(set(findSystemFonts()) - {font.fname for font in fontManager.ttflist}):
            with contextlib.suppress(Exception):  # not every file in a font folder can be drawn
                fontManager.addfont(path)
    return {font.name for font in fontManager.ttflist}


@cache
def _style() -> dict[str, Any]:
    installed = _installed_fonts()
    defaults: Any = matplotlib.rcParamsDefault
    return {key: defaults[key] for key in defaults if key != "backend"} | {
        "font.family": ["DejaVu Sans", *(name for name in _JAPANESE_FONTS if name in installed)],
        "font.size": 9,
        "text.parse_math": False,
        "axes.grid": True,
        "grid.color": "#e4e6ea",
        "axes.axisbelow": True,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.frameon": False,
    }


def has_japanese() -> bool:
    """Whether a font is installed that can draw it."""
    return len(_style()["font.family"]) > 1


def styled() -> Any:
    """The context in which to draw. A user's own settings neither reach it nor are changed."""
    return matplotlib.rc_context(_style())  # type: ignore[arg-type]


def new_figure(width: float = 7.5, height: float = 4.2) -> Figure:
    return Figure((width, height), layout="constrained")


def legend_entries(figure: Figure) -> dict[str, Artist]:
    """A line for each label that any of its axes has."""
    return {
        label: line
        for axes in figure.axes
        for line, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }


def png(figure: Figure) -> bytes:
    picture = io.BytesIO()
    with styled():
        figure.savefig(picture, format="png", dpi=130, metadata={"Software": "retrofem"})
    return picture.getvalue()


def pictures(charts: Mapping[str, Callable[[], Figure]], warnings: list[str]) -> dict[str, bytes]:
    """The PNG of each chart that can be drawn, and a warning for each that cannot."""
    drawn = {}
    for name, chart in charts.items():
        with sparing(f"The picture {name!r}", warnings):
            drawn[name] = png(chart())
    return drawn


def drawable(say: Translator, warnings: list[str]) -> Translator:
    """The language of the pictures: the reader's, if a font has its letters."""
    if say.language == "en" or has_japanese():
        return say
    _warn_once(NO_JAPANESE_FONT, warnings)
    return Translator("en")


@contextlib.contextmanager
def sparing(what: str, warnings: list[str]) -> Iterator[None]:
    """Spare the results: a failure to present them becomes a warning, as missing letters do."""
    try:
        with _noting_missing_letters(warnings):
            yield
    except Exception as error:
        cause = str(error).strip().partition("\n")[0][:200]
        _warn_once(f"{what} could not be made ({type(error).__name__}: {cause}).", warnings)


def _warn_once(warning: str, warnings: list[str]) -> None:
    if warning not in warnings:
        warnings.append(warning)


@contextlib.contextmanager
def _noting_missing_letters(warnings: list[str]) -> Iterator[None]:
    with catch_warnings(record=True) as caught:
        filterwarnings("always", _MISSING_GLYPH)
        yield
    for warning in caught:
        if re.match(_MISSING_GLYPH, str(warning.message)):
            _warn_once(_NO_FONT if has_japanese() else NO_JAPANESE_FONT, warnings)
        else:
            warn_explicit(warning.message, warning.category, warning.filename, warning.lineno)


def is_own_picture(path: Path) -> bool:
    """Whether `png` or `svg_file` made this file."""
    with path.open("rb") as file:
        start = file.read(200)
    return b"Software\0retrofem" in start or SIGNATURE in start
