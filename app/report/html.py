"""Fills in a page that needs no other file. Users' text stays text."""

import base64
from collections.abc import Callable, Iterable, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from matplotlib.figure import Figure

from ...retrofit.results.damage import Severity, severity
from .drawings.style import png, sparing
from .phrases import as_drift


def embedded(
    drawings: Iterable[tuple[str, Callable[[], Figure]]], warnings: list[str]
) -> dict[str, list[str]]:
    """The pictures of each name, in base 64; one that cannot be drawn becomes a warning."""
    pictures: dict[str, list[str]] = {}
    for name, draw in drawings:
        with sparing(f"The picture {name!r}", warnings):
            picture = base64.b64encode(png(draw())).decode()
            pictures.setdefault(name, []).append(picture)
    return pictures


def render(template: str, filters: Mapping[str, Callable[..., Any]], **values: Any) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters |= {
        "drift": as_drift,
        "figure": "{:z,.0f}".format,
        "decimal": "{:z,.2f}".format,
        "force": lambda value: "" if value is None else f"{value:z,.{int(abs(value) < 100)}f}",
        **filters,
    }
    environment.tests["failure"] = lambda kind: severity(kind) is Severity.FAILED
    return environment.get_template(template).render(version=version("retrofem"), **values)
