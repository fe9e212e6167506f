"""Fills in a page that needs no other file. Users' text stays text."""

from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from ..drawings.sketch import legend_of
from ..drawings.svg import svg
from . import wording
from .phrases import as_drift, as_quantity, as_ratio, term_name
from .translation import Translator


def render(template: str, say: Translator, **values: Any) -> str:
    page = _environment().get_template(template)
    return page.render(version=version("retrofem"), _=say, **values)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.globals |= {"wording": wording, "term_name": term_name}
    environment.filters |= {
        "drift": as_drift,
        "figure": "{:z,.0f}".format,
        "decimal": "{:z,.2f}".format,
        "force": _as_force,
        "amount": _as_amount,
        "cost": "{:,.10g}".format,
        "ratio": as_ratio,
        "quantity": as_quantity,
        "svg": svg,
        "legend": legend_of,
    }
    return environment


def _as_force(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:z,.1f}" if abs(value) < 100 else f"{value:z,.0f}"


def _as_amount(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 or value % 1 == 0 else f"{value:,.2f}"
